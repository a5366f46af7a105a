//go:build unix

package cli_test

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

const slurmConf = `ClusterName=local
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=PORT1
SlurmdPort=PORT2
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
CredType=cred/munge
AuthInfo=socket=DIR/munge.sock
SlurmUser=root
SlurmdUser=root
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=HOST NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=ALL Default=YES State=UP
`

func freePort(t *testing.T) string {
	t.Helper()
	l, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close() //nolint:errcheck // Nothing was written.
	return fmt.Sprint(l.Addr().(*net.TCPAddr).Port)
}

// daemon runs a server in the foreground until the test ends.
func daemon(t *testing.T, args ...string) {
	t.Helper()
	cmd, log := exec.CommandContext(t.Context(), args[0], args[1:]...), new(strings.Builder)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = log, log, 10*time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := cmd.Wait(); t.Failed() {
			t.Logf("%s ended with %v:\n%s", args[0], err, log)
		}
	})
}

// startCluster starts a private one-node Slurm on loopback.
func startCluster(t *testing.T) {
	t.Helper()
	for _, tool := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		_, err := exec.LookPath(tool)
		require(t, err == nil, tool+" is not installed")
	}
	require(t, os.Geteuid() == 0, "slurmd needs root")
	dir := t.TempDir()
	host, err := os.Hostname()
	host, _, _ = strings.Cut(host, ".")
	conf := strings.NewReplacer("HOST", host, "PORT1", freePort(t), "PORT2", freePort(t), "DIR", dir).Replace(slurmConf)
	for _, err := range []error{
		err, os.Chmod(filepath.Dir(dir), 0o755), os.Mkdir(dir+"/state", 0o755), os.Mkdir(dir+"/spool", 0o755),
		os.WriteFile(dir+"/slurm.conf", []byte(conf), 0o644), os.WriteFile(dir+"/munge.key", []byte(rand.Text()+rand.Text()), 0o600),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")
	daemon(t, "munged", "--foreground", "--force", "--socket="+dir+"/munge.sock", "--key-file="+dir+"/munge.key",
		"--pid-file="+dir+"/munged.pid", "--seed-file="+dir+"/munge.seed")
	eventually(t, "munged", func() bool { _, err := os.Stat(dir + "/munge.sock"); return err == nil })
	daemon(t, "slurmctld", "-D")
	daemon(t, "slurmd", "-D")
	eventually(t, "an idle node", func() bool {
		out, _ := exec.CommandContext(t.Context(), "sinfo", "--noheader", "--format=%T").Output()
		return strings.TrimSpace(string(out)) == "idle"
	})
}

func TestOnARealSlurm(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a cluster")
	}
	startCluster(t)
	dir := filepath.Join(t.TempDir(), `it's a "run" #1, 50%j $HOME`)
	// The user's own program is slow, so that the last shard is still waiting when it is cancelled.
	submit := append([]string{"slurm", "submit"}, study(dir, "400", "--tasks", "4", "--throttle", "2",
		"--partition", "main", "--time", "5", "--sbatch=--comment='a test'")[1:]...)
	out := start(t, "slow", submit...).finish(t, 0)
	id := regexp.MustCompile(`shards 1-4 of 4 as job (\d+)`).FindStringSubmatch(out)
	if id == nil {
		t.Fatal(out)
	}
	if out, err := exec.CommandContext(t.Context(), "scancel", id[1]+"_4").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	var status string
	eventually(t, "the jobs", func() bool {
		time.Sleep(200 * time.Millisecond)
		status = simstudy(t, "slurm", "status", dir)
		return strings.Contains(status, "Nothing is in the queue")
	})
	if !strings.Contains(status, "Submit again") || !strings.Contains(read(t, dir, "summary.md"), "PARTIAL RUN") {
		t.Errorf("the cut-off run looks complete:\n%s", status)
	}
	if log := read(t, dir, "slurm", "shard-"+id[1]+"-1.log"); !strings.Contains(log, "Shard 1/4 is done") {
		t.Errorf("the log says:\n%s", log)
	}
	if out := start(t, "slow", append(submit, "--wait")...).finish(t, 0); !strings.Contains(out, "shards 4 of 4") || strings.Contains(out, "PARTIAL") {
		t.Errorf("submitting again says:\n%s", out)
	}
	plain := t.TempDir()
	simstudy(t, study(plain, "400")...)
	for _, name := range []string{"ise.csv", "scores.csv", "pointwise.csv", "figure-bimodal-laplace.svg"} {
		if read(t, dir, name) != read(t, plain, name) {
			t.Errorf("%s differs from a plain run's", name)
		}
	}
}
