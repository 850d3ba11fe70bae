// Stands in for mypy. Each line of `mypy.ini` is `TEXT => PLACE`: while a file holds TEXT, PLACE has an error.
// A third part is its message.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { setInterval } from "node:timers";

const settings = readFileSync("mypy.ini", "utf8");
if (settings === "crash") {
  console.error("mypy.ini: no such plugin");
  process.exitCode = 2;
} else if (settings === "hang") {
  writeFileSync(process.env.PID_FILE, String(process.pid));
  setInterval(() => {}, 1000);
} else {
  const files = readdirSync(".", { recursive: true })
    .filter((name) => name.endsWith(".py"))
    .map((name) => ({ name, lines: readFileSync(name, "utf8").split("\n") }));
  for (const [text, place, message = "Wrong"] of settings.split("\n").map((rule) => rule.split(" => "))) {
    if (!files.some(({ lines }) => lines.some((line) => line.includes(text)))) continue;
    for (const { name, lines } of files) {
      const index = lines.findIndex((line) => line.includes(place));
      if (index < 0) continue;
      console.log(`${name}:${index + 1}:${lines[index].indexOf(place) + 1}: error: ${message}  [misc]`);
      process.exitCode = 1;
    }
  }
}
