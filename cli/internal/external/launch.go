package external

import (
	"context"
	_ "embed" // for the hosts
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A host loads a user's file, and speaks the protocol for its function.
var (
	//go:embed host.R
	rHost []byte
	//go:embed host.py
	pythonHost []byte
	//go:embed simstudy_script.py
	pythonLoader []byte
)

// language is one whose files need only define a function.
type language struct {
	extension string
	// files go in a temporary folder, and the first is the host.
	files  []file
	encode func(message) ([]byte, error)
	// usage says how a file defines its estimator, and withoutFit adds what one that has none may be.
	usage, withoutFit string
	// variable names the interpreter. If it is not set, find looks for one that works in a folder.
	variable string
	find     func(ctx context.Context, folder string) (string, error)
}

type file struct {
	name    string
	content []byte
}

var languages = []language{
	{
		extension: ".r", files: []file{{"host.r", rHost}}, encode: message.encodeForR,
		usage: "fit <- function(w, y, x, seed)", variable: "SIMSTUDY_RSCRIPT", find: findR,
	},
	{
		extension: ".py", files: []file{{"host.py", pythonHost}, {"simstudy_script.py", pythonLoader}}, encode: message.encodeForPython,
		usage: "fit(w, y, x, seed)", withoutFit: "; if it reads requests itself, put python3 before its name", variable: "SIMSTUDY_PYTHON", find: findPython,
	},
}

func languageOf(path string) *language {
	if i := slices.IndexFunc(languages, func(l language) bool { return strings.EqualFold(filepath.Ext(path), l.extension) }); i >= 0 {
		return &languages[i]
	}
	return nil
}

func findR(context.Context, string) (string, error) {
	path, err := exec.LookPath("Rscript")
	if err != nil {
		return "", errors.New("there is no Rscript on the PATH: install R")
	}
	return path, nil
}

// findPython returns the first on the PATH that has NumPy.
func findPython(ctx context.Context, folder string) (string, error) {
	var tried []string
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		for _, name := range []string{"python3", "python"} {
			path, err := exec.LookPath(filepath.Join(dir, name))
			if err != nil || !filepath.IsAbs(dir) || slices.Contains(tried, path) {
				continue
			}
			probe := exec.CommandContext(ctx, path, "-c", "import importlib.util, sys; sys.exit(not importlib.util.find_spec('numpy'))")
			probe.Dir = folder
			if probe.Run() == nil {
				return path, nil
			}
			tried = append(tried, path)
		}
	}
	if tried == nil {
		return "", errors.New("there is no python3 on the PATH: install Python and NumPy")
	}
	return "", fmt.Errorf("no Python on the PATH has NumPy: install it with %s -m pip install numpy", tried[0])
}

func (l *language) interpreter(ctx context.Context, folder string) (string, error) {
	named := os.Getenv(l.variable)
	if named == "" {
		path, err := l.find(ctx, folder)
		if err != nil {
			err = fmt.Errorf("%w, or name an interpreter in %s", err, l.variable)
		}
		return path, err
	}
	path, err := exec.LookPath(named)
	if err != nil {
		return "", fmt.Errorf("%s: %w", l.variable, err)
	}
	return filepath.Abs(path)
}

// launch is how a process is started.
type launch struct {
	words, env []string
	dir        string
	// hosted reports that the process is a host, and not a user's own command.
	hosted bool
	// scratch is a temporary folder that must last as long as the processes, if there is one.
	scratch string
}

// defaults yield to the user's environment. Workers are already one to a CPU, and Python's sets
// would otherwise be in another order in each process.
var defaults = []string{"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "MKL_NUM_THREADS=1", "PYTHONHASHSEED=0", "PYTHONUNBUFFERED=1"}

func (s *Source) newLaunch(ctx context.Context) (*launch, error) {
	env := slices.Concat(defaults, os.Environ())
	if s.language == nil {
		return &launch{words: s.words, env: env}, nil
	}
	script, errScript := filepath.Abs(s.words[0])
	here, errHere := os.Getwd()
	temporary, errTemporary := filepath.Abs(os.TempDir())
	// An interpreter runs code from the folder where it starts, such as an .Rprofile. That is the script's, since the current one may be a stranger's.
	dir := filepath.Dir(script)
	interpreter, err := s.language.interpreter(ctx, dir)
	if err := errors.Join(errScript, errHere, errTemporary, err); err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp(temporary, "simstudy-")
	if err != nil {
		return nil, err
	}
	for _, f := range s.language.files {
		if err := os.WriteFile(filepath.Join(scratch, f.name), f.content, 0o600); err != nil {
			return nil, errors.Join(err, os.RemoveAll(scratch))
		}
	}
	host := filepath.Join(scratch, s.language.files[0].name)
	// A killed R cannot remove its own temporary files.
	env = append(env, "SIMSTUDY_SCRIPT="+script, "SIMSTUDY_FOLDER="+here, "TMPDIR="+scratch)
	return &launch{[]string{interpreter, host}, env, dir, true, scratch}, nil
}
