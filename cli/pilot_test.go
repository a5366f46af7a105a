package cli_test

import (
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mattn/go-shellwords"
	"gonum.org/v1/gonum/stat"
)

// features are a file's mean reading, its SDs of X and of the error, its share measured thrice, and its response's mean, SD and slope.
func features(t *testing.T, path string) []float64 {
	t.Helper()
	var first, second, gaps, thrice, y []float64
	for _, r := range records(t, path) {
		first, second, y = append(first, r.number("w1")), append(second, r.number("w2")), append(y, r.number("y"))
		gaps = append(gaps, r.number("w1")-r.number("w2"))
		thrice = append(thrice, float64(min(len(r.text("w3")), 1)))
	}
	shared := stat.Covariance(first, second, nil)
	return []float64{
		stat.Mean(first, nil), math.Sqrt(shared), stat.StdDev(gaps, nil) / math.Sqrt2, stat.Mean(thrice, nil),
		stat.Mean(y, nil), stat.StdDev(y, nil), stat.Covariance(first, y, nil) / shared,
	}
}

func TestSampleGivesDataLikeThePilots(t *testing.T) {
	t.Parallel()
	for response, asked := range map[string]string{
		"--curve x/10 --noise normal(0,1)":                  "",
		"--curve plogis((x-130)/10) --family binary":        "",
		"--curve exp(x/60) --family count --dispersion 0.1": "--family count",
	} {
		dir := t.TempDir()
		source := "sample --target 90+10*gamma(4,1) --error-sd 8 --n 3000 --repeats 2:0.7+3:0.3 --flaw rounded:0.25 " + response
		pilot := write(t, dir, "pilot.csv", simstudy(t, strings.Fields(source)...))
		like := write(t, dir, "like.csv", simstudy(t, append(strings.Fields("sample --w w1,w2,w3 --y y --n 40000 "+asked), "--pilot", pilot)...))
		want := features(t, pilot)
		for i, got := range features(t, like) {
			if !(math.Abs(got/want[i]-1) < 0.07) {
				t.Errorf("%s: feature %d is %g, and the pilot's %g", response, i, got, want[i])
			}
		}
	}
}

func TestARunOnAPilotResumesReplaysAndNoticesAChange(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	data := simstudy(t, "sample", "--curve", "sine", "--n", "150", "--repeats", "2x2", "--flaw", "correlated:0.5")
	pilot, dir, plain := write(t, home, "pilot.csv", data), filepath.Join(home, "shards"), filepath.Join(home, "plain")
	reading := []string{"--pilot", pilot, "--w", "w1,w2,w3,w4", "--visits", "1,1,2,2", "--y", "y"}
	command := func(dir string, more ...string) []string {
		return append(append([]string{"run", "--estimator", "unknown,mine", "--external", "mine=speaker naive error", "--datasets", "12", "--out", dir}, reading...), more...)
	}
	out := simstudy(t, command(plain)...)
	simstudy(t, command(dir, "--shard", "1/2")...)
	simstudy(t, command(dir, "--shard", "2/2")...)
	simstudy(t, append([]string{"report", dir, "--external", "mine=speaker naive error"}, reading...)...)
	for _, name := range []string{"ise.csv", "curves.json"} {
		if read(t, dir, name) != read(t, plain, name) {
			t.Errorf("%s differs from a plain run's", name)
		}
	}
	if row := records(t, plain, "summary.csv")[0]; row.text("n") != "150" || row.text("repeats") != "2x2" || !strings.HasPrefix(row.text("flaw"), "correlated") {
		t.Errorf("the cell is %s", row.text("cell"))
	}
	words, _ := shellwords.Parse(regexp.MustCompile(`Replay it with: simstudy (.*)`).FindStringSubmatch(out)[1])
	if _, said := attempt(t, words...); !strings.Contains(said, "status error: singular") {
		t.Errorf("%s says:\n%.500s", words, said)
	}
	write(t, home, "pilot.csv", data[:strings.LastIndex(strings.TrimSpace(data), "\n")+1])
	if status, said := attempt(t, command(dir)...); status != 2 || !strings.Contains(said, "--y=y, and its data, or the way that they are read, have changed") {
		t.Error(said)
	}
}
