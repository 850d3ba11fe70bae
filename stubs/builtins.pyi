# Where typeshed must answer `Any` or a wide union to be safe, these give the answer that nearly all code means.
# A function here replaces typeshed's, and a method replaces that one method of the class.

import builtins
from collections.abc import Iterable
from typing import TypeVar, overload

_T = TypeVar("_T")
_S = TypeVar("_S")

class int:
    # A negative exponent gives a float, but is rare unless it is written out.
    def __pow__(self, value: builtins.int, mod: builtins.int | None = None, /) -> builtins.int: ...

class float:
    def __pow__(self, value: builtins.float, mod: None = None, /) -> builtins.float: ...

@overload
def sum(iterable: Iterable[builtins.int], /, start: builtins.int = 0) -> builtins.int: ...
@overload
def sum(iterable: Iterable[_T], /) -> _T: ...
@overload
def sum(iterable: Iterable[_T], /, start: _S) -> _T | _S: ...
