// Package slurm spreads a run over a Slurm cluster: a job array of shards, and
// a last job that reports. Whether a run is complete is always judged from its
// results, never from what Slurm remembers of the jobs.
package slurm

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"example.com/simstudy/internal/shell"
)

// maxTasks is the highest index of an array, unless a site has changed it.
const maxTasks = 1000

// Options are what users ask of Slurm. Empty ones are left to the site.
type Options struct {
	Tasks, CPUs, Throttle            int
	Partition, Account, Time, Memory string
	// Extra holds further sbatch options, as they are written after #SBATCH.
	Extra []string
}

// Study is a run to submit.
type Study struct {
	Name string
	// Program is the path of the executable, and Args its arguments for the
	// whole run, without a folder.
	Program string
	Args    []string
	// Dir is the run's folder, and WorkDir where the program starts. Both are absolute.
	Dir, WorkDir string
	Options
}

// Check refuses what cannot be put in a script.
func (s Study) Check() error {
	switch {
	case s.Tasks < 1 || s.Tasks > maxTasks:
		return fmt.Errorf("--tasks must be from 1 to %d, not %d", maxTasks, s.Tasks)
	case s.CPUs < 1 || s.Throttle < 0:
		return fmt.Errorf("--cpus must be at least 1 and --throttle not negative; they are %d and %d", s.CPUs, s.Throttle)
	case strings.Contains(s.Dir, `\`):
		return fmt.Errorf("the folder %s has a backslash, which Slurm drops from the names of logs", s.Dir)
	}
	for _, text := range append([]string{s.Name, s.Dir, s.Partition, s.Account, s.Time, s.Memory}, s.Extra...) {
		if strings.ContainsAny(text, "\r\n") {
			return fmt.Errorf("%q has a line break, which an #SBATCH line cannot hold", text)
		}
	}
	return nil
}

// home is where a run's scripts, logs and record of jobs are kept.
func home(dir string) string { return filepath.Join(dir, "slurm") }

// ArrayScript returns the script that computes the shards with those numbers.
func (s Study) ArrayScript(shards []int) string {
	array := ranges(shards)
	if s.Throttle > 0 {
		array += "%" + strconv.Itoa(s.Throttle)
	}
	command := shell.Join(append(append([]string{s.Program}, s.Args...), "--out", s.Dir)...)
	return s.script("", "shard-%A-%a.log", directive("array", array),
		fmt.Sprintf(`%s --shard "$SLURM_ARRAY_TASK_ID/%d" --workers "${SLURM_CPUS_PER_TASK:-1}"`, command, s.Tasks))
}

// reportScript returns the script that reports on whatever the shards stored.
func (s Study) reportScript() string {
	return s.script("-report", "report-%j.log", "", shell.Join(s.Program, "report", s.Dir))
}

// script appends to logs, which a requeued job would otherwise truncate, and
// uses exec, so that the SIGTERM at the time limit reaches the program.
func (s Study) script(suffix, log, more, command string) string {
	logs := strings.ReplaceAll(home(s.Dir), "%", "%%")
	text := "#!/bin/sh\n" + directive("job-name", "simstudy-"+s.Name+suffix) + more +
		directive("cpus-per-task", strconv.Itoa(s.CPUs)) + directive("partition", s.Partition) +
		directive("account", s.Account) + directive("time", s.Time) + directive("mem", s.Memory) +
		directive("output", filepath.Join(logs, log)) + directive("open-mode", "append")
	for _, extra := range s.Extra {
		text += "#SBATCH " + extra + "\n"
	}
	return text + "cd " + shell.Join(s.WorkDir) + " || exit 2\nexec " + command + "\n"
}

// directive quotes as sbatch reads, which is not quite as a shell does.
func directive(name, value string) string {
	if value == "" {
		return ""
	}
	if strings.ContainsAny(value, " \t\"'#\\") {
		value = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"`
	}
	return "#SBATCH --" + name + "=" + value + "\n"
}

// ranges writes increasing numbers as Slurm does: 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for first, last := 0, 0; first < len(numbers); first = last + 1 {
		for last = first; last+1 < len(numbers) && numbers[last+1] == numbers[last]+1; {
			last++
		}
		part := strconv.Itoa(numbers[first])
		if last > first {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}
