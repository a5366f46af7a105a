import os
import signal
import threading
import time

import numpy as np
import pytest

import simstudy


def labels(axes):
    return [label.get_text() for label in axes.get_yticklabels()]


def test_a_runs_tables_agree_with_one_another():
    r = simstudy.run(
        n=np.array([50, 100]),
        estimator=["unknown", "naive"],
        datasets=21,
        seed=1e6,
        score="tail:0.9",
    )
    medians = r.ise.groupby(["n", "estimator"]).ise.median()
    assert list(r.summary["median"]) == list(medians)
    assert set(r.summary.repeats) == {"2"}
    assert (len(r.scores), len(r.performance)) == (84, 4)
    assert labels(r.plot()) == list(r.summary.cell.unique())
    assert len(simstudy.run("smoke", datasets=2).summary) == 6


def test_a_files_failed_fits_draw_a_warning(tmp_path):
    script = tmp_path / "my file.py"
    script.write_text("def fit(w, y, x, seed): raise ValueError('singular')")
    with pytest.warns(simstudy.SimstudyWarning, match="3 fits .* singular"):
        r = simstudy.run(n=30, datasets=3, external={"m": script}, timeout=30)
    assert r.summary.set_index("estimator")["median"]["m"] == np.inf
    r.plot().figure.savefig(tmp_path / "plot.png")


def test_an_interrupt_stops_the_program_and_its_children(tmp_path):
    script, pid = tmp_path / "stuck.py", tmp_path / "pid"
    script.write_text(
        "import os, pathlib, time\n"
        "def fit(w, y, x, seed):\n"
        f"    pathlib.Path({str(pid)!r}).write_text(str(os.getpid()))\n"
        "    time.sleep(600)\n"
    )

    def interrupt():
        while not pid.exists():
            time.sleep(0.02)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        simstudy.run(n=30, external={"mine": script}, workers=1)
    signal.signal(signal.SIGINT, before)
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


def test_check_takes_runs_frames_and_paths():
    good, bad = (
        simstudy.run(estimator="unknown", bandwidth=h, datasets=100)
        for h in (0.4, 0.6)
    )
    with pytest.warns(simstudy.SimstudyWarning, match="FAIL"):
        gate = simstudy.check(good.ise, bad)
    assert not gate.passed and not gate
    ratio = np.exp(np.log(bad.ise.ise / good.ise.ise).mean())
    assert gate.comparisons.ratio[0] == pytest.approx(ratio)
    assert labels(gate.plot())[0].endswith("n100_r2, unknown, ise: fail")
    assert simstudy.check(good.folder, good.ise, strict=True).passed


def test_design_ranks_plans_from_a_pilot_too(readings):
    ranked = simstudy.design(500, repeats=[2, 8])
    assert labels(ranked.plot()) == ["repeats 2, n = 250", "repeats 8, n = 62"]
    with pytest.warns(simstudy.SimstudyWarning, match="Not settled"):
        piloted = simstudy.design(
            200,
            pilot=readings,
            w=["a", "b"],
            repeats=["2", "1:0.1+2:0.9"],
            datasets=160,
        )
    assert "pilot" in repr(piloted)


def test_run_takes_formulas_generators_and_a_pilot(readings, tmp_path):
    small = {"estimator": "naive", "datasets": 3}
    written = simstudy.run(
        target=["normal(0, 1)", "t(5)"], curve="x^2", range="-1:1", **small
    )
    assert list(written.summary.target) == ["normal(0,1)", "t(5)"]
    file = tmp_path / "model.py"
    file.write_text(
        "import numpy as np\n"
        "def draw(counts, seed): return [np.random.rand(k) for k in counts]\n"
        "truth, limits = np.ones_like, (0, 1)\n"
    )
    drawn = simstudy.run(model={"a": file, "b": file}, **small)
    assert list(drawn.summary.target) == ["a", "b"]
    piloted = simstudy.run(pilot=readings, w=["a", "b"], **small)
    assert list(piloted.summary.n) == [300]


def test_stress_has_its_table():
    result = simstudy.run("stress", problems=4, datasets=2, n=40)
    assert result.stress.safe.max() == 1
