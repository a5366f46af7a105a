package external

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

const (
	// logsFolder is where in a command's folder the programs' logs are.
	logsFolder = "logs"
	// journalSize is the most that one command adds to a program's log, so that a talkative one cannot fill the disk.
	journalSize = 10 << 20
)

// journal gathers what all of a program's processes print. It holds the text in memory until the
// command has a folder, since a command that is refused must leave the folder as it was.
type journal struct {
	mu   sync.Mutex
	held []byte
	size int
	path string // empty until there is a folder
	err  error
	// remark is the first text from a call that did not fail.
	remark string
}

func (j *journal) add(s stretch, said string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if s.stood && j.remark == "" {
		j.remark = strings.Join(strings.Fields(said), " ")
	}
	if j.size >= journalSize {
		return
	}
	entry := fmt.Sprintf("--- %s\n%s\n", s.heading, said)
	j.size += len(entry)
	if j.size >= journalSize {
		entry += fmt.Sprintf("--- the command has printed %d MiB, and the rest is dropped\n", journalSize>>20)
	}
	j.held = append(j.held, entry...)
	j.flush()
}

func (j *journal) keepAt(path string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.path = path
	j.flush()
}

// flush appends, so that shards and resumed runs share the file.
func (j *journal) flush() {
	if j.path == "" || len(j.held) == 0 || j.err != nil {
		return
	}
	j.err = os.MkdirAll(filepath.Dir(j.path), 0o777)
	if j.err != nil {
		return
	}
	var f *os.File
	f, j.err = os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if j.err != nil {
		return
	}
	_, err := f.Write(j.held)
	j.held, j.err = nil, errors.Join(err, f.Close())
}

// summary tells the user of any remark, and where the rest is.
func (j *journal) summary(name string) string {
	j.mu.Lock()
	defer j.mu.Unlock()
	switch {
	case j.err != nil:
		return fmt.Sprintf("what %s printed could not be kept: %v", name, j.err)
	case j.remark == "":
		return ""
	}
	where := ""
	if j.path != "" {
		where = "; see " + j.path
	}
	return fmt.Sprintf("%s wrote text in one call or more that did not fail%s. The first: %.300s", name, where, j.remark)
}

// LogIn has what the program prints, and has printed so far, go to a file in that folder.
func (p *Program) LogIn(dir string) { p.journal.keepAt(filepath.Join(dir, logsFolder, p.Name+".log")) }
