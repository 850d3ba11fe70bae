import { afterAll, describe, expect, it } from "vitest";
import { stopSolver } from "../../src/index.js";
import { expectVerdicts, IMPORTS, prove } from "./harness.js";

afterAll(stopSolver);

const SHAPES = `${IMPORTS}
class Tool: ...
class Saw(Tool): ...
class Drill(Tool): ...
class Powered: ...
class Jigsaw(Saw, Powered): ...
@final
class Awl(Tool): ...
`;

const CASES: Record<string, string> = {
  "hierarchies and several bases": `
def up(tool: Jigsaw):
    cast(Tool, tool)  # proved
    cast(Powered, tool)  # proved
def down(tool: Tool):
    if isinstance(tool, Jigsaw):
        cast(Powered, tool)  # proved
    if isinstance(tool, Saw) and isinstance(tool, Powered):
        cast(Jigsaw, tool)  # unsafe-cast: an instance of \`Saw\` and \`Powered\`
def made():
    cast(Saw, Jigsaw())  # proved
    cast(Saw, Drill())  # unsafe-cast`,
  "the open world": `
def both(tool: Saw):
    if isinstance(tool, Drill):
        cast(Jigsaw, tool)  # unsafe-cast
def closed(tool: Awl, other: Tool):
    if isinstance(tool, Drill):
        cast(Jigsaw, tool)  # proved
    if isinstance(other, Awl) and isinstance(other, Drill):
        cast(Jigsaw, other)  # proved`,
  unions: `
def pick(tool: Saw | Drill | None):
    cast(Tool | None, tool)  # proved
    cast(Tool, tool)  # unsafe-cast: can be None
    if tool and not isinstance(tool, Drill):
        cast(Saw, tool)  # proved
    match tool:
        case Saw() | None:
            pass
        case _:
            cast(Drill, tool)  # proved`,
  "variance, nested too": `
Out = TypeVar("Out", covariant=True)
In = TypeVar("In", contravariant=True)
class Source(Generic[Out]): ...
class Sink(Generic[In]): ...
def go(source: Source[Saw], sink: Sink[Saw | Drill], saws: list[Saw], deep: Source[Sink[Tool]]):
    cast(Source[Tool], source)  # proved
    cast(Source[Jigsaw], source)  # unsafe-cast
    cast(Sink[Jigsaw], sink)  # proved
    cast(Sink[Tool], sink)  # unsafe-cast
    cast(Sequence[Tool], saws)  # proved
    cast(list[Tool], saws)  # unsafe-cast
    cast(Source[Sink[Saw]], deep)  # proved
    cast(Source[Sink[object]], deep)  # unsafe-cast
class Shelf[T]:
    def take(self) -> T: ...
def inferred(shelf: Shelf[Saw], loose: list):
    cast(Shelf[Tool], shelf)  # proved
    cast(Shelf[Jigsaw], shelf)  # unsafe-cast
    cast(list[Saw], loose)  # undecided`,
  "paths that numbers rule out": `
def go(size: int):
    tool = Saw() if size > 3 else Drill()
    if size * 2 > 8:
        cast(Saw, tool)  # proved
    if size > 2:
        cast(Saw, tool)  # unsafe-cast: with size = 3`,
  "what is not known": `
def is_saw(tool):
    return tool.__doc__
def need_saw(tool):
    if not tool.__doc__:
        raise TypeError
def go(anything, tool: Tool, tools: list[Tool]):
    cast(Saw, anything)  # undecided
    cast(Saw, tools[0])  # undecided
    cast(Any, tool)
    if is_saw(tool):
        cast(Saw, tool)  # undecided
    need_saw(tool)
    cast(Saw, tool)  # undecided`,
  "inferred types": `
def sharpen(tool):
    return cast(Saw, tool)  # unsafe-cast
def carry(tool):
    return cast(Tool, tool)  # proved
sharpen(Drill())
carry(Drill())`,
  "objects that change": `
class Bench:
    tool: Tool
    def swap(self): ...
    def use(self):
        if isinstance(self.tool, Saw):
            cast(Saw, self.tool)  # proved
            self.swap()
            cast(Saw, self.tool)  # undecided
def captured(tool: Tool):
    def swap():
        nonlocal tool
        tool = Drill()
    if isinstance(tool, Saw):
        swap()
        cast(Saw, tool)  # undecided
def looped(count: int):
    tool = Saw()
    for _ in range(count):
        cast(Saw, tool)  # undecided
        tool = Drill()`,
  assertions: `
def known(size: int, level: Literal[1, 2, 3]):
    step = 1 if size > 0 else 0
    assert step < 2  # proved
    assert level < 3  # failing-assert: with level = 3
    assert step == 1  # failing-assert: with size = 0
def preconditions(size: int, tool: Tool | None):
    assert size > 0  # undecided
    assert tool is not None  # undecided
    assert size >= 1  # proved
    assert size < 0  # failing-assert
def spelled(name: str):
    assert len(name) == 2  # undecided
def exhaustive(mode: Literal["r", "w"]):
    if mode == "r":
        return
    if mode != "w":
        assert False  # proved
    assert False  # failing-assert: mode = "w"`,
};

describe("casts and assertions", () => {
  it.each(Object.keys(CASES))("%s", (name) => expectVerdicts(SHAPES + CASES[name]));

  it("merges thirty ifs in a row", () => {
    const names = Array.from({ length: 30 }, (_, index) => `f${index}`);
    return expectVerdicts(`${SHAPES}
def go(${names.map((name) => `${name}: bool`).join(", ")}):
    tool, count = Saw(), 0
${names.map((name) => `    if ${name}:\n        tool = Jigsaw()\n        count += 1`).join("\n")}
    cast(Saw, tool)  # proved
    assert count <= 30  # proved
    if count > 0:
        cast(Jigsaw, tool)  # proved
    if count == 30:
        cast(Drill, tool)  # unsafe-cast
    cast(Jigsaw, tool)  # unsafe-cast`);
  });

  it("gives the path", async () => {
    const { diagnostics } = await prove(`${SHAPES}
def go(tool: Tool, size: int):
    if isinstance(tool, Saw):
        return
    if size > 9:
        cast(Saw, tool)`);
    expect(diagnostics[0].related.map(({ message }) => message)).toEqual(["this is false", "this is true"]);
  });
});
