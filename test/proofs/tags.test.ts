import { afterAll, describe, expect, it } from "vitest";
import { explain, stopSolver } from "../../src/index.js";
import { expectVerdicts, IMPORTS, prove } from "./harness.js";

afterAll(stopSolver);

const FRAMES = `
class Frame:
    def __init__(self, op):
        self.op = op
def ping(nonce):
    frame = Frame(2)
    frame.nonce = nonce
    return frame
def close(reason, is_error):
    frame = Frame(7 if is_error else 9)
    frame.reason = reason
    return frame
def data(channel: int, body):
    if channel < 16:
        raise ValueError
    frame = Frame(channel)
    frame.body = body
    return frame
`;

const NODES = `${IMPORTS}
class Node:
    kind: str
class Leaf(Node):
    kind = "leaf"
    weight = 1
class Fork(Node):
    kind = "fork"
    arms = 2
class Stump(Node):
    kind = "stump"
`;

const CASES: Record<string, string> = {
  "equalities, sets, ranges and copies": `${FRAMES}
def right(frame):
    op = frame.op
    print(op)
    if op == 2:
        return frame.nonce  # proved
    if op in (7, 9):
        return frame.reason  # proved
    return frame.body  # proved
def wrong(frame):
    if frame.op == 7:
        return frame.nonce  # unguarded-access: only where \`op == 2\`, but \`op\` can be 7
    if frame.op > 8:
        return frame.body  # unguarded-access: only where \`op >= 16\`, but \`op\` can be 9`,
  "tests that the callers make, or do not": `${FRAMES}
def reason_of(frame):
    return frame.reason  # undecided
def nonce_of(frame):
    return frame.nonce  # unguarded-access
def flagged(frame, is_ping: bool):
    if is_ping:
        return frame.nonce  # undecided
def handle(frame):
    if frame.op == 2:
        return frame.nonce  # proved
    if frame.op < 16:
        return reason_of(frame)
for each in (ping(1), close("bye", True)):
    handle(each)
    nonce_of(each)
    flagged(each, each.op == 2)`,
  "a test of another object's tag": `${FRAMES}
def pair(first, second):
    if first.op == 2:
        first.nonce  # proved
    if second.op == 2 or second.op == 7:
        second.nonce  # unguarded-access`,
  probes: `${FRAMES}
def probe(frame):
    if frame.op < 8:
        if hasattr(frame, "nonce"):
            frame.nonce  # undecided
        try:
            frame.nonce
        except AttributeError:
            pass`,
  "a build with another variant's tag": `${FRAMES}
def abort(reason):
    frame = Frame(0)  # overlapping-guards: \`op == 2\` but no \`nonce\`
    frame.reason = reason
    frame.op = 2
    return frame
def show(frame):
    if frame.op == 2:
        return frame.nonce  # undecided
    if frame.op == 7:
        return frame.reason  # proved`,
  "a constructor that branches on an enum": `${IMPORTS}
class Sort(Enum):
    WORD = 1
    NUMBER = 2
    END = 3
class Token:
    def __init__(self, sort: Sort, raw: str):
        self.sort = sort
        if sort is Sort.WORD:
            self.word = raw
        elif sort is Sort.NUMBER:
            self.number = int(raw)
    def show(self):
        match self.sort:
            case Sort.WORD:
                return self.word  # proved
            case _:
                return self.number  # unguarded-access: can be Sort.END
def read(sort: Sort):
    return Token(sort, "1")`,
  subclasses: `${NODES}
def right(node: Node):
    if node.kind == "leaf":
        return cast(Leaf, node)  # proved
def wrong(node: Node):
    if node.kind != "leaf":
        return cast(Fork, node)  # unsafe-cast: can be "stump"
def size(node):
    if node.kind == "leaf":
        return node.weight  # proved
    return node.arms  # unguarded-access: can be "stump"
def narrowed(node):
    if node.kind == "leaf":
        return 1
    return node.arms  # proved
for each in (Leaf(), Fork(), Stump()):
    size(each)
narrowed(Leaf())
narrowed(Fork())`,
  "a tag that is handed to the base": `
class Job:
    def __init__(self, code):
        self.code = code
class Copy(Job):
    def __init__(self, path):
        super().__init__(1)
        self.path = path
class Wait(Job):
    def __init__(self, delay):
        super().__init__(2)
        self.delay = delay
def run(job):
    if job.code == 1:
        print(job.path)  # proved
    if job.code >= 1:
        print(job.delay)  # unguarded-access`,
  "no protocol": `
class Door:
    def __init__(self, state):
        self.state = state
    def lock(self):
        self.state = 2
class Cell:
    def __init__(self, size):
        self.size = size
def build():
    a, b = Door(1), Cell(1)
    door = Door(3)
    door.code = 7
    first = Cell(1)
    first.word = "a"
    second = Cell(1)
    second.count = 2
def use(door, cell):
    if door.state == 2:
        print(door.code)
    if cell.size == 1:
        print(cell.word, cell.count)`,
};

describe("tag guards", () => {
  it.each(Object.keys(CASES))("%s", (name) => expectVerdicts(CASES[name]));

  it("reports the most conflicting access first", async () => {
    const { diagnostics } = await prove(`${FRAMES}
def show(frame):
    if frame.op < 8:
        print(frame.reason)
    if frame.op != 2:
        print(frame.nonce)`);
    expect(diagnostics.map(({ message }) => message.split(" ")[0])).toEqual(["`nonce`", "`reason`"]);
  });

  it("explains a class", async () => {
    const guardsOf = async (source: string, target: string): Promise<unknown> => {
      const { guards } = await explain({ files: { "main.py": source }, target });
      return guards?.map(({ condition, classes, attributes }) => [condition, ...classes, ...attributes]);
    };
    expect(await guardsOf(CASES.probes, "main.Frame")).toEqual([
      ["op == 2", "nonce"],
      ["op in (7, 9)", "reason"],
      ["op >= 16", "body"],
    ]);
    expect(await guardsOf(CASES.subclasses, "main.Node")).toEqual([
      ['kind == "leaf"', "Leaf", "weight"],
      ['kind == "fork"', "Fork", "arms"],
      ['kind == "stump"', "Stump"],
    ]);
    expect(await guardsOf(CASES["no protocol"], "main.Cell")).toEqual([]);
  });
});
