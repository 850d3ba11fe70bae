// npm's `prepare` step: the build, however npm came to ask for it. JavaScript, as it runs before there is a compiler.

import { execSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, rmSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const { env } = process;
const root = realpathSync(".");

function isRoot(path) {
  return path !== undefined && existsSync(path) && realpathSync(path) === root;
}

function run(command) {
  execSync(command, { stdio: "inherit" });
}

/** To install a git URL, npm starts a second npm in a temporary clone, and afterwards runs this step again to pack it. */
function isSecondNpm() {
  return env._PACOTE_NO_PREPARE_ !== undefined && isRoot(env.INIT_CWD);
}

/** The second npm inherits `--global` and links the clone into place, so the package would be deleted with the clone. */
function undoGlobalLink() {
  const library = process.platform === "win32" ? "" : "lib";
  const place = join(env.npm_config_global_prefix, library, "node_modules", env.npm_package_name);
  if (!isRoot(place)) return;
  unlinkSync(place);
  mkdirSync(place);
}

function build() {
  // Nor does a global install fetch the build's tools. The flags override what this npm would inherit.
  if (!existsSync(join("node_modules", "typescript"))) {
    run("npm ci --global=false --location=project --include=dev --include=optional --ignore-scripts --no-dry-run");
  }
  // The compiler never deletes the output of a source that has gone.
  if (["pack", "publish"].includes(env.npm_command)) rmSync("out", { recursive: true, force: true });
  run("npm run build --global=false --location=project");
}

if (isSecondNpm()) undoGlobalLink();
else build();
