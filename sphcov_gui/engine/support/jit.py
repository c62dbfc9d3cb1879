"""Numba's JIT compiler, with a disk cache that notices a change in any source file that a function depends on.

Numba's own cache watches only the file that defines a function. But constants and inlined functions from other files
are compiled in too. After an upgrade, that cache could therefore load stale code.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from sphcov_gui.engine.support.source_hash import source_hash

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[_Function], _Function]:
    """Return a decorator like `numba.njit(cache=True, nogil=True, error_model="numpy")`.

    Unlike Numba's decorator, it carries on without a cache if none can be set up.
    """

    def decorate(function: _Function) -> _Function:
        dispatcher: Any = numba.njit(**{"nogil": True, "error_model": "numpy", **options})(function)
        # There may be no folder to write to and no source to read, and a later Numba may change these private parts.
        with suppress(Exception):
            dispatcher._cache = _cache_of(function)
        return cast(_Function, dispatcher)

    return decorate


def forget(*functions: Any) -> None:
    """Empty the disk caches of Numba-compiled functions, so that the next process compiles them again."""
    for function in functions:
        with suppress(Exception):
            function._cache.flush()


def _cache_of(function: Callable[..., Any]) -> Any:
    from numba.core.caching import FunctionCache, IndexDataCacheFile

    digest = source_hash(function.__module__, Path(function.__code__.co_filename))
    prefix = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}-"

    class Cache(FunctionCache):
        def load_overload(self, sig: Any, target_context: Any) -> Any:
            try:
                return super().load_overload(sig, target_context)
            except Exception:  # a damaged file can fail to unpickle in many ways
                with suppress(OSError):
                    self.flush()
                return None

        def save_overload(self, sig: Any, data: Any) -> None:
            with suppress(Exception):  # such as a full disk, or a folder that has gone
                super().save_overload(sig, data)
                for old in Path(self.cache_path).glob(f"{prefix}*.nb[ic]"):
                    if digest not in old.name:
                        old.unlink()

    cache = Cache(function)
    if not isinstance(cache._cache_file, IndexDataCacheFile):
        raise TypeError("Numba keeps its cache in a new way")
    # The hash is in the file names too. Numba writes the index before the code, so after an interrupted write a hash in
    # the index alone could validate stale code.
    cache._cache_file = IndexDataCacheFile(cache.cache_path, f"{cache._impl.filename_base}.{digest}", digest)
    return cache
