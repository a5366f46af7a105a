// Package external makes an estimator of another program: a file of R or Python, or any
// command that speaks the protocol in docs/external.md.
package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

// startTime is allowed for starting a process, beyond the time for a fit.
const startTime = 10 * time.Second

// Settings say how programs are run.
type Settings struct {
	// Timeout bounds one fit.
	Timeout time.Duration
	// Abort is called if a program cannot be started. It must end the programs' context before it returns,
	// so that the fit is dropped and not recorded as a failure.
	Abort func(cause error)
	// Echo, if not nil, gets all that programs write on standard error. It must be safe for concurrent use.
	Echo io.Writer
}

// Program is an [estimator.Estimator] that workers share. It keeps a process for each fit that is under way at once.
type Program struct {
	Source
	Settings
	// Points are where a regression is asked for, equally spaced. Nil means over [0, 1], where a simulation scores it.
	Points []float64

	ctx     context.Context // kept here, since Fit has none to pass
	stop    context.CancelFunc
	running sync.WaitGroup

	mu     sync.Mutex
	launch *launch // nil until the first start
	idle   []*process
	remark string
}

// New returns a program that starts when it is first needed. Its processes are killed when ctx ends. Close it.
func New(ctx context.Context, source Source, s Settings) *Program {
	p := &Program{Source: source, Settings: s}
	p.ctx, p.stop = context.WithCancel(ctx)
	return p
}

// Start starts a first process, so that a program that cannot run is known before any work.
func (p *Program) Start() error {
	first, err := p.start()
	if err == nil {
		p.release(first)
	}
	return err
}

// Close ends every process. It returns the first thing that a fit wrote on standard error without failing, if any.
func (p *Program) Close() (remark string) {
	p.mu.Lock()
	idle := p.idle
	p.idle = nil
	p.mu.Unlock()
	var finishing sync.WaitGroup
	for _, process := range idle {
		finishing.Go(process.finish)
	}
	finishing.Wait()
	p.mu.Lock()
	p.stop() // under the lock, so that none is added to running from here on
	p.mu.Unlock()
	p.running.Wait()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.launch != nil {
		_ = os.RemoveAll(p.launch.scratch) // nothing in it is wanted
	}
	return p.remark
}

// ask makes one fit. What goes wrong with a process ends it, and costs that fit alone.
func (p *Program) ask(r request) (reply, error) {
	encode := request.encodeJSON
	if p.language != nil {
		encode = p.language.encode
	}
	message, err := encode(r)
	if err != nil {
		return reply{}, err
	}
	for take := p.take; ; take = p.start {
		process, err := take()
		if err != nil {
			p.Abort(err)
			return reply{}, err
		}
		used := process.used
		answer, err := process.exchange(message, r.longestReply(), p.Timeout)
		if err == nil {
			err = answer.check(r)
			if err == nil {
				process.mark(fitStood)
			}
			p.release(process)
			return answer, err
		}
		process.kill()
		// An earlier fit may have printed it, after its reply. A new process shows whether this one did.
		if _, stray := errors.AsType[strayError](err); !stray || !used {
			return reply{}, err
		}
	}
}

// take returns a process that is waiting for a request.
func (p *Program) take() (*process, error) {
	p.mu.Lock()
	var process *process
	if last := len(p.idle) - 1; last >= 0 {
		process, p.idle = p.idle[last], p.idle[:last]
	}
	p.mu.Unlock()
	if process == nil {
		return p.start()
	} else if process.knock(p.Timeout) != nil { // it has ended since its last fit
		process.kill()
		return p.start()
	}
	return process, nil
}

func (p *Program) release(process *process) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, process)
}

// start returns a new process that is waiting for a request.
func (p *Program) start() (*process, error) {
	process, err := p.spawn()
	if err == nil {
		err = process.knock(p.Timeout + startTime)
		if err != nil {
			process.kill()
			if p.language == nil && process.cmd.ProcessState.Success() {
				err = fmt.Errorf("%w; if it is a file that defines fit, give the file alone", err)
			}
		}
	}
	if p.ctx.Err() != nil {
		return nil, p.ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("the estimator %s (%s) cannot start: %w", p.Name, p.What, err)
	}
	return process, nil
}

func (p *Program) spawn() (*process, error) {
	if digest, err := p.digest(); err != nil {
		return nil, err
	} else if digest != p.Digest {
		return nil, errors.New("its code has changed since this command began")
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	err := p.ctx.Err()
	if err == nil && p.launch == nil {
		p.launch, err = p.newLaunch(p.ctx)
	}
	if err != nil {
		return nil, err
	}
	return startProcess(p.ctx, p.launch, &p.running, &log{echo: p.Echo, remark: p.note})
}

func (p *Program) note(remark string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.remark == "" {
		p.remark = remark
	}
}
