import os
import shutil

import matplotlib
import numpy as np
import pandas as pd
import pytest

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def program():
    found = shutil.which(os.environ.get("SIMSTUDY_BIN", "simstudy"))
    if not found and "SIMSTUDY_CI" not in os.environ:
        pytest.skip("the program simstudy is not here")


@pytest.fixture
def readings():
    """The true values have mean 120 and SD 15, and the error has SD 8."""
    random = np.random.default_rng(1)
    truth = random.normal(120, 15, 300)
    a, b = random.normal(truth, 8, (2, 300))
    return pd.DataFrame({"a": a, "b": b, "truth": truth})
