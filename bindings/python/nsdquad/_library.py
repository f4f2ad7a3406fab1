"""Loads libnsdquad and declares the functions of nsdquad.h that the module uses."""
from __future__ import annotations

import ctypes
import functools
import os
import pathlib
import sys
from ctypes import POINTER, c_char_p, c_double, c_int, c_long, c_longlong, c_size_t, c_void_p
from typing import Any

CancelCallback = ctypes.CFUNCTYPE(c_int, c_void_p)

_FILE = "libnsdquad.1.dylib" if sys.platform == "darwin" else "libnsdquad.so.1"

# Name: the result type, then the argument types.
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "thread_cleanup": (None,),
    "problem_new": (c_void_p,),
    "problem_free": (None, c_void_p),
    "problem_set": (c_int, c_void_p, c_char_p, c_char_p),
    "problem_let": (c_int, c_void_p, c_char_p, c_char_p),
    "problem_read": (c_int, c_void_p, c_char_p),
    "problem_get": (c_char_p, c_void_p, c_char_p),
    "problem_check": (c_int, c_void_p),
    "problem_message": (c_char_p, c_void_p),
    "problem_warnings": (c_void_p, c_void_p, c_char_p),
    "warnings_free": (None, c_void_p),
    "warnings_text": (c_char_p, c_void_p, c_size_t),
    "options_new": (c_void_p,),
    "options_free": (None, c_void_p),
    "options_set": (c_int, c_void_p, c_char_p, c_char_p),
    "options_message": (c_char_p, c_void_p),
    "options_set_cancel": (None, c_void_p, CancelCallback, c_void_p),
    "batch_new": (c_void_p,),
    "batch_free": (None, c_void_p),
    "batch_message": (c_char_p, c_void_p),
    "batch_vary": (c_int, c_void_p, c_char_p, POINTER(c_double), POINTER(c_char_p)),
    "batch_run": (c_int, c_void_p, c_void_p, c_size_t, c_void_p),
    "batch_finished": (c_size_t, c_void_p),
    "batch_result": (c_void_p, c_void_p, c_size_t),
    "result_new": (c_void_p,),
    "result_free": (None, c_void_p),
    "result_status": (c_int, c_void_p),
    "result_message": (c_char_p, c_void_p),
    "result_mode": (c_int, c_void_p),
    "result_has_value": (c_int, c_void_p),
    "result_is_certified": (c_int, c_void_p),
    "result_real_text": (c_char_p, c_void_p),
    "result_imag_text": (c_char_p, c_void_p),
    "result_error_text": (c_char_p, c_void_p),
    "result_text": (c_char_p, c_void_p),
    "result_evaluations": (c_longlong, c_void_p),
    "result_seconds": (c_double, c_void_p),
    "points_new": (c_void_p,),
    "points_free": (None, c_void_p),
    "points_message": (c_char_p, c_void_p),
    "points_rows": (c_size_t, c_void_p),
    "points_get": (c_int, c_void_p, c_void_p, c_size_t, c_size_t),
    "gauss": (c_int, c_void_p, c_char_p, c_char_p, c_long, c_void_p),
}


def _location() -> str:
    chosen = os.environ.get("NSDQUAD_LIBRARY")
    if chosen:
        return chosen
    record = pathlib.Path(__file__).with_name("libdir.txt")
    if record.exists():
        installed = pathlib.Path(record.read_text().rstrip("\n"), _FILE)
        if installed.exists():
            return str(installed)
    return _FILE


@functools.lru_cache(maxsize=None)
def load() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(_location())
    except OSError as error:
        raise ImportError(f"{error}; install nsdquad, or set NSDQUAD_LIBRARY to its path") from None
    for name, (result, *arguments) in _PROTOTYPES.items():
        function = getattr(library, "nsd_" + name)
        function.restype = result
        function.argtypes = arguments
    return library
