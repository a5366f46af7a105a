package slurm

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/shell"
)

// job is a submitted job, as slurm/jobs.json records it.
type job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"`
	// Work says what an array computes, and is empty for a report.
	Work string `json:"work,omitempty"`
}

func recordPath(dir string) string { return filepath.Join(home(dir), "jobs.json") }

func readJobs(dir string) ([]job, error) {
	content, err := os.ReadFile(recordPath(dir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var jobs []job
	if err == nil {
		err = json.Unmarshal(content, &jobs)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s, which is safe to delete: %w", recordPath(dir), err)
	}
	return jobs, nil
}

// MakeHome creates the folder that the scripts write their logs to.
func (s Study) MakeHome() error { return os.MkdirAll(home(s.Dir), 0o777) }

// Submit submits those of the shards that are not in the queue already, and a
// report to follow all of them. It returns a sentence on what it did.
func (s Study) Submit(ctx context.Context, shards []int) (string, error) {
	queued, err := Queue(ctx, s.Dir)
	if err != nil {
		return "", err
	}
	work := fmt.Sprintf("%s in %d shards", shell.Join(s.Args...), s.Tasks)
	var jobs []job
	for _, task := range queued {
		if task.job.Work == work {
			shards = slices.DeleteFunc(shards, func(shard int) bool { return shard == task.shard })
		}
		if !slices.Contains(jobs, task.job) {
			jobs = append(jobs, task.job)
		}
	}
	if s.Program, err = s.keepProgram(); err != nil {
		return "", err
	}
	done := "The missing shards are in the queue already"
	if len(shards) > 0 {
		if jobs, err = s.submit(ctx, jobs, work, "shards.sh", s.ArrayScript(shards)); err != nil {
			return "", err
		}
		done = fmt.Sprintf("Submitted shards %s of %d as job %s", ranges(shards), s.Tasks, jobs[len(jobs)-1].ID)
	}
	// afterok would wait for ever on a shard that failed.
	after := "--dependency=afterany"
	for _, j := range jobs {
		after += ":" + j.ID
	}
	if jobs, err = s.submit(ctx, jobs, "", "report.sh", s.reportScript(), after); err != nil {
		return "", fmt.Errorf("%s, but not the report: %w", done, err)
	}
	return fmt.Sprintf("%s; job %s will report. Logs are in %s", done, jobs[len(jobs)-1].ID, home(s.Dir)), nil
}

// submit saves and submits one script, and records it after the jobs given.
func (s Study) submit(ctx context.Context, jobs []job, work, name, script string, args ...string) ([]job, error) {
	path := filepath.Join(home(s.Dir), name)
	if err := atomicfile.Bytes(path, []byte(script)); err != nil {
		return nil, err
	}
	out, err := command(ctx, "sbatch", append(args, "--parsable", path)...)
	if err != nil {
		return nil, err
	}
	answer := jobID.FindStringSubmatch(out)
	if answer == nil {
		return nil, fmt.Errorf("sbatch gave no job id: %q", strings.TrimSpace(out))
	}
	jobs = append(jobs, job{answer[1], answer[2], work})
	record, err := json.MarshalIndent(jobs, "", "  ")
	if err != nil {
		return nil, err
	}
	return jobs, atomicfile.Durable(recordPath(s.Dir), record)
}

// keepProgram copies the executable into the run's folder. Nodes can reach it
// there, and neither a rebuild nor the end of "go run" changes it under them.
func (s Study) keepProgram() (string, error) {
	content, err := os.ReadFile(s.Program)
	if err != nil {
		return "", err
	}
	sum := sha256.Sum256(content)
	path := filepath.Join(home(s.Dir), "bin-"+hex.EncodeToString(sum[:6]), filepath.Base(s.Program))
	if _, err := os.Stat(path); err != nil {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return "", err
		}
		if err := atomicfile.Durable(path, content); err != nil {
			return "", err
		}
	}
	return path, os.Chmod(path, 0o755)
}
