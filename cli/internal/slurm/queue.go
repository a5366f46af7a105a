package slurm

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// jobID matches the answer of sbatch --parsable, among any notices of the site.
var jobID = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*$`)

// Task is a shard or a report that Slurm has not finished with.
type Task struct {
	job   job
	shard int // 0 for a report
	state string
}

func command(ctx context.Context, name string, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, name, args...).Output()
	switch exit, failed := errors.AsType[*exec.ExitError](err); {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case failed:
		return "", fmt.Errorf("%s failed: %s", name, strings.TrimSpace(string(exit.Stderr)))
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on the PATH: run this on a cluster's login node, or give --print", name)
	}
	return string(out), err
}

// Queue returns the unfinished tasks of the jobs submitted for a folder.
func Queue(ctx context.Context, dir string) ([]Task, error) {
	jobs, err := readJobs(dir)
	if err != nil {
		return nil, err
	}
	var tasks []Task
	for _, j := range jobs {
		args := []string{"--noheader", "--array", "--jobs=" + j.ID, "--format=%K %T"}
		if j.Cluster != "" {
			args = append(args, "--clusters="+j.Cluster)
		}
		out, err := command(ctx, "squeue", args...)
		if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // Slurm has forgotten it
			return nil, err
		}
		for line := range strings.Lines(out) {
			if fields := strings.Fields(line); len(fields) == 2 && fields[0] != "CLUSTER:" {
				shard, _ := strconv.Atoi(fields[0]) // N/A for a report
				if fields[1] == "COMPLETING" {      // it will compute no more
					shard = -1
				}
				tasks = append(tasks, Task{j, shard, strings.ToLower(fields[1])})
			}
		}
	}
	return tasks, nil
}

// Describe counts the tasks in each state.
func Describe(tasks []Task) string {
	if len(tasks) == 0 {
		return "Nothing is in the queue."
	}
	counts := map[string]int{}
	for _, t := range tasks {
		counts[t.state]++
	}
	var parts []string
	for _, state := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprint(counts[state], " ", state))
	}
	return "Tasks in the queue: " + strings.Join(parts, ", ") + "."
}

// Wait returns when the folder's jobs have left the queue, and passes on each
// change meanwhile. It asks less and less often, and rides out a few failures.
func Wait(ctx context.Context, dir string, changed func(string)) error {
	last, failures := "", 0
	for pause := 250 * time.Millisecond; ; pause = min(pause*5/4, 30*time.Second) {
		tasks, err := Queue(ctx, dir)
		switch {
		case err != nil && failures >= 8:
			return err
		case err != nil:
			failures++
		case len(tasks) == 0:
			return nil
		default:
			if failures = 0; Describe(tasks) != last {
				last = Describe(tasks)
				changed(last)
			}
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
