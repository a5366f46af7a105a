"""Stands for the user's file, under a name that any process can import.

The workers that multiprocessing or joblib start find the file's functions by
importing this module, whatever the file itself is called.
"""

import os as _os

__file__ = _os.environ["SIMSTUDY_SCRIPT"]
with open(__file__, "rb") as _file:  # a cached copy might be out of date
    exec(compile(_file.read(), __file__, "exec"))
