import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { documentedTypes } from "../../src/python/syntax/documented-types.js";
import { typeFromProse } from "../../src/python/syntax/type-prose.js";
import { typeText, typeTexts } from "./type-text.js";

function read(docstring: string) {
  const { parameters, attributes, returns, yields } = documentedTypes(docstring);
  const members = Object.entries(typeTexts(attributes)).map(([name, type]) => [`.${name}`, type]);
  return {
    ...typeTexts(parameters),
    ...Object.fromEntries(members),
    return: typeText(returns),
    yield: typeText(yields),
  };
}

describe("typeFromProse", () => {
  test.each([
    [":class:`~a.B`", "a.B"],
    [":py:class:`the crate <depot.Crate>` or ``None``", "depot.Crate | None"],
    ["~.Crate instance", "Crate"],
    ["L{Crate} or C{None}", "Crate | None"],
    ["string, optional", "str"],
    ["boolean, False", "bool"],
    ["integer (optional)", "int"],
    ["int, float, or None", "int | float | None"],
    ["int, default: 3", "int"],
    ["float, default=None", "float"],
    ["str (default 'a, b')", "str"],
    ["a list of strings", "list[str]"],
    ["list of str or None", "list[str] | None"],
    ["list of (str, int)", "list[tuple[str, int]]"],
    ["dict of str to list of int", "dict[str, list[int]]"],
    ["dict of {str: int}", "dict[str, int]"],
    ["dict of int", "dict"],
    ["dict(str, int)", "dict[str, int]"],
    ["tuple of int", "tuple[int, ...]"],
    ["tuple of (int, str)", "tuple[int, str]"],
    ["2-tuple of float", "tuple[float, float]"],
    ["(int, int)", "tuple[int, int]"],
    ["[str]", "list[str]"],
    ["iterable of sequence of int", "Iterable[Sequence[int]]"],
    ["function", "Callable"],
    ["callable(item)", "Callable"],
    ["Callable[[int, str], None]", "Callable[[int, str], None]"],
    ["Callable[[], 'Crate']", "Callable[[], Crate]"],
    ["{'a', 'b'}, optional", "str"],
    ["{'a', 1, None}", "str | int | None"],
    ["'left', 'right' or 'up'", "str"],
    ["True or False", "bool"],
    ["Literal['a', 'b']", "Literal['a', 'b']"],
    ["Optional[List[str], optional", "Optional[List[str]]"],
    ["List[str]]", "List[str]"],
    ["ndarray of shape (n, 2)", "ndarray"],
    ["float (seconds)", "float"],
  ])("%s", (prose, expected) => expect(typeText(typeFromProse(prose))).toBe(expected));

  test.each(["", "optional", "True", "3", "the name to use", "file-like", "int, if it is known", "a + b", "list of"])(
    "%j is no type",
    (prose) => expect(typeFromProse(prose)).toBeUndefined(),
  );

  test("gives a type or nothing for any mix of words", () => {
    const words = "list|dict|tuple|int| of | or | to |,|[|]|(|)|{|}|'|:|`|...".split("|");
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...words)), (parts) => {
        expect(() => typeText(typeFromProse(parts.join("")))).not.toThrow();
      }),
    );
  });
});

describe("documentedTypes", () => {
  test("reads Sphinx fields", () => {
    const docstring = `Ships crates.

    :param int count: How many: at least one.
    :param :class:\`~depot.Crate\` crate: Which.
    :param label: Has no type.
    :type \\*tags: list of
        str
    :ivar float weight: In tonnes.
    :vartype owner: str or None
    :returns: Whether it left.
    :rtype: bool
    `;
    expect(read(docstring)).toEqual({
      count: "int",
      crate: "depot.Crate",
      tags: "list[str]",
      ".weight": "float",
      ".owner": "str | None",
      return: "bool",
    });
  });

  test("reads epytext fields", () => {
    const docstring = "@type count: C{int}\n@ivar size: Big.\n@type size: L{Size}\n@rtype: string";
    expect(read(docstring)).toEqual({ count: "int", ".size": "Size", return: "str" });
  });

  test("reads Google sections", () => {
    const docstring = `Ships crates.

    Args:
        count (int, optional): How many (at most).
            hidden (str): Part of the description.
        label: Has no type (sadly): none.
        broken (List[str, optional): Unbalanced: yes.
        note (str). After a full stop: text.
        **extras (:class:\`Extra\`): More.

    Attributes:
        sizes (Dict[str,
            int]): By name.

    Raises:
        ValueError (sometimes): Too many.

    Yields:
        Crate: The next one.

    Returns:
        Tuple[int, str]: A code and
        a message.
    `;
    expect(read(docstring)).toEqual({
      count: "int",
      broken: "List[str]",
      note: "str",
      extras: "Extra",
      ".sizes": "Dict[str, int]",
      yield: "Crate",
      return: "Tuple[int, str]",
    });
  });

  test.each([
    ["Returns:\n    int: The count.", "int"],
    ["Counts.\n\nReturns: int", "int"],
    ["Counts.\n\nReturns:\n    total (int): The count.", "int"],
    ["Counts.\n\nReturns:\n    The count: never negative.", undefined],
    ["Counts.\n\nReturns:\n    Something\n    to count with.", undefined],
    ["Returns\n-------\nlow : int\n    Least.\nname : str\n    Its name.", "tuple[int, str]"],
    ["Returns\n-------\nlow : int\nname : str, optional", undefined],
  ])("reads the result of %j", (docstring, expected) => expect(read(docstring).return).toBe(expected));

  test("reads NumPy sections", () => {
    const docstring = `Ships crates.

    Parameters
    ----------
    x, y : float
        Where: on the map.
    mode : {'road', 'rail'}, default 'road'
    untyped
        No type.
    *rest : int

    Returns
    -------
    list of :class:\`Crate\`
        What left.

    See Also
    --------
    unload : Undoes
    `;
    expect(read(docstring)).toEqual({ x: "float", y: "float", mode: "str", rest: "int", return: "list[Crate]" });
  });
});
