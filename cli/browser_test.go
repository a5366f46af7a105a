package cli_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"example.com/simstudy/cli/internal/simtest"
)

// tab is a report open in headless Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) context.Context {
	t.Helper()
	if testing.Short() {
		t.Skip("starts a browser")
	}
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	simtest.Require(t, path != "", "Chromium is not installed")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	if os.Geteuid() == 0 { // Chromium will not start as root with its sandbox
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(stop)
	return ctx
}

// open loads a folder's report, runs check, and then fails the test if the page
// clipped a table, wrote to the console or asked for anything but itself.
func open(browser context.Context, t *testing.T, dir string, check func(tab)) {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(browser)
	defer closeTab()
	ctx, cancel := context.WithTimeout(ctx, 3*time.Minute)
	defer cancel()
	url, page := "file://"+filepath.Join(dir, "report.html"), tab{t, ctx}
	console, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	page.do(chromedp.EmulateViewport(1300, 800), chromedp.Navigate(url))
	page.expect(`[...document.images].every(i => i.naturalWidth > 0) && document.images.length > 0`, "true")
	page.expect(`[...document.querySelectorAll(".scroll")].filter(e => e.scrollWidth > e.clientWidth).map(e => e.parentElement.querySelector("h3").textContent)`, "")
	check(page)
	page.do(chromedp.EmulateViewport(375, 720))
	page.expect(`document.documentElement.scrollWidth <= innerWidth`, "true")

	// Events come in order, so these two mark the end of the page's own.
	page.expect(`console.log("end") ?? "done"`, "done")
	page.do(chromedp.Navigate(url + "?end"))
	for m, err := range console {
		if err != nil || m.Text != "end" {
			t.Errorf("the console says: %v %v", m, err)
		}
		break
	}
	for r, err := range requests {
		if err != nil {
			t.Fatal(err)
		}
		if r.Request.URL == url+"?end" {
			break
		}
		if r.Request.URL != url && !strings.HasPrefix(r.Request.URL, "data:") {
			t.Errorf("the page asked for %s", r.Request.URL)
		}
	}
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func (p tab) expect(expression, want string) {
	p.t.Helper()
	// The timer lets the page's own pending ones run first.
	got, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](
		"new Promise(r => setTimeout(r)).then(() => String("+expression+"))", chromedp.EvalAwaitPromise))
	if err != nil || got != want {
		p.t.Errorf("%s is %q (%v), want %q", expression, got, err, want)
	}
}

func (p tab) choose(column, value string) {
	p.t.Helper()
	p.expect(fmt.Sprintf(`(s => (s.value = %q, s.dispatchEvent(new Event("change", {bubbles: true})), s.value))(document.querySelector("select[name=%s]"))`, value, column), value)
}

// visible is an expression for the elements that match and are displayed.
func visible(selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility())`, selector)
}

func TestTheFullStudysPage(t *testing.T) {
	browser, dir := startBrowser(t), t.TempDir()
	simstudy(t, "run", "full", "--datasets", "100", "--out", dir)
	if size := len(read(t, dir, "report.html")); size > 5_000_000 {
		t.Errorf("the page has %d bytes", size)
	}
	var medians []float64
	flagged := 0.0
	for _, r := range records(t, dir, "summary.csv") {
		medians, flagged = append(medians, r.number("median")), flagged+r.number("flagged")
	}
	open(browser, t, dir, func(p tab) {
		rows, figures := visible("#table-summary tbody tr"), visible("figure")
		p.expect(`document.querySelector("h2").textContent`, "Findings")
		p.expect(rows+".length", "240")
		p.expect(figures+".length", "24")
		p.expect(visible(".commands tbody tr")+".length", fmt.Sprint(flagged))
		p.expect(`document.querySelector("pre").textContent`, "simstudy run full --datasets 100 --seed 1")

		median := chromedp.Click(chromedp.CSS("#table-summary th:nth-child(9) button"))
		for _, want := range []float64{slices.Min(medians), slices.Max(medians)} {
			p.do(median)
			p.expect(fmt.Sprintf("Math.abs(%s[0].cells[8].textContent / %g - 1) < 0.01", rows, want), "true")
		}

		for _, step := range [][3]string{{"target", "chisq", "24"}, {"error", "normal", "12"}, {"n", "100", "4"}, {"repeats", "4", "2"}, {"estimator", "known", "1"}} {
			p.choose(step[0], step[1])
			p.expect(rows+".length", step[2])
		}
		p.expect(figures+".map(f => f.id)", "overview,figure-chisq-normal")
		p.do(chromedp.Click(chromedp.CSS("#filters button")))
		p.expect(rows+".length", "240")
	})
}

func TestOtherPagesKeepNamesAsText(t *testing.T) {
	browser, dir := startBrowser(t), t.TempDir()
	const name = "<script>alert(1)</script>"
	data := filepath.Join(dir, "data.csv")
	if err := os.WriteFile(data, []byte(strings.Replace(simstudy(t, "sample"), "w1", name, 1)), 0o644); err != nil {
		t.Fatal(err)
	}
	t.Setenv("FAULT", "panic")
	for _, c := range []struct {
		args  []string
		shows string
	}{
		{[]string{"run", "--target", "<script>,bimodal", "--datasets", "30"}, "panic: boom"},
		{[]string{"fit", data, "--w", name + ",w2", "--bands", "--estimator", "averaged"}, "Density of " + name},
		{[]string{"design", "--target", "<script>", "--budget", "60", "--datasets", "40"}, "<script>, laplace error"},
	} {
		out := filepath.Join(dir, c.args[0])
		if text, err := exec.CommandContext(t.Context(), "variant", append(c.args, "--out", out)...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		open(browser, t, out, func(p tab) {
			p.expect("document.scripts.length", "1")
			p.expect(fmt.Sprintf("document.body.innerText.includes(%q)", c.shows), "true")
			if c.args[0] == "run" {
				p.choose("target", "<script>")
				p.expect(visible("#table-summary td:first-child")+".map(c => c.textContent)", "<script>,<script>")
			}
		})
	}
}

// A dozen columns with long names in them are the most that a study is likely to have.
func TestWideTablesAndForeignFontsStayInBounds(t *testing.T) {
	browser, dir := startBrowser(t), t.TempDir()
	for _, model := range []string{"--target=lognormal", "--curve=quartic"} {
		simstudy(t, "run", model, "--n", "30", "--repeats", "1:0.7+3:0.3", "--flaw", "none,correlated:0.25+outliers:0.2", "--datasets", "30", "--out", dir,
			"--estimator", "unknown:kernel=normal+bands=20,likelihood,adaptive", "--score", "point:0.5")
	}
	open(browser, t, dir, func(p tab) {
		p.expect(visible("#table-performance th, .commands th")+".length > 15", "true")
		p.expect(`document.querySelector("#findings").compareDocumentPosition(document.querySelector("figure")) & document.querySelector("figure").compareDocumentPosition(document.querySelector("table"))`, "4")
	})

	// The layout holds under any font if each text keeps its width under one as odd as a typewriter's.
	ctx, closeTab := chromedp.NewContext(browser)
	defer closeTab()
	p := tab{t, ctx}
	p.do(chromedp.Navigate("file://" + filepath.Join(dir, "pointwise-lognormal-laplace.svg")))
	p.expect(`(() => {
		const widths = font => (document.documentElement.setAttribute("font-family", font), [...document.querySelectorAll("text")].map(e => e.getBBox().width));
		const usual = widths("sans-serif"), wide = widths("monospace");
		return usual.length > 20 && usual.filter((w, i) => Math.abs(w - wide[i]) > 3).length;
	})()`, "0")
}
