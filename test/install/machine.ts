// Folders, search paths and processes that stand in for a user's machine.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { ROOT } from "../cli/harness.js";

export const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), "typesat-install-")));

/** Without the checkout's tools, which `npm run` puts first. */
const SEARCH_PATH = process.env.PATH!.split(delimiter).filter((folder) => !folder.includes("node_modules"));

type Environment = Record<string, string | undefined>;

export function run(cwd: string, [command, ...args]: string[], environment: Environment = {}) {
  const plain = { PATH: SEARCH_PATH.join(delimiter), NODE_PATH: undefined, FORCE_COLOR: undefined };
  const env = { ...process.env, ...plain, ...environment };
  const result = spawnSync(command!, args, { cwd, env, encoding: "utf8", maxBuffer: Infinity, timeout: 800_000 });
  if (result.error) throw result.error;
  return { status: result.status, signal: result.signal, stdout: result.stdout, stderr: result.stderr };
}

/** Runs a step that has to succeed, and gives its output. */
export function must(cwd: string, command: string[], environment: Environment = {}): string {
  const { status, stdout, stderr } = run(cwd, command, environment);
  if (status !== 0) throw new Error(`${command.join(" ")} gave status ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export function folderWith(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(join(SCRATCH, "a folder "));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** A folder for `PATH` that has these programs and no others. */
export function only(...programs: string[]): string {
  const folder = folderWith();
  for (const name of programs) {
    const found = SEARCH_PATH.map((place) => join(place, name)).find(existsSync);
    if (!found) throw new Error(`the install checks need ${name}`);
    symlinkSync(name === "node" ? process.execPath : found, join(folder, name));
  }
  return folder;
}

export function commitAll(folder: string): void {
  must(folder, ["git", "init", "--quiet"]);
  must(folder, ["git", "add", "--all"]);
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  must(folder, ["git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--message=All"]);
}

/** A new repository of the checkout as it stands, with nothing that git ignores. */
export function snapshot(): string {
  const folder = join(SCRATCH, "repository");
  const names = must(ROOT, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const name of names) if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(folder, name));
  commitAll(folder);
  return folder;
}

/** Gives the `bin` folder of a new virtual environment that has this package. */
export function pipInstall(requirement: string): string {
  const folder = folderWith();
  must(folder, ["python3", "-m", "venv", "."]);
  must(folder, [join(folder, "bin", "python"), "-m", "pip", "install", "--quiet", requirement]);
  return join(folder, "bin");
}
