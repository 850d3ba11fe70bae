from typing import Any, Iterable

# With fields that are spelled out the class is known; with computed ones, `type[tuple]` would deny them all.
def namedtuple(
    typename: str,
    field_names: str | Iterable[str],
    *,
    rename: bool = False,
    module: str | None = None,
    defaults: Iterable[Any] | None = None,
) -> Any: ...
