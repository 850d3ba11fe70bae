// Preloaded into the command: the write of the text that holds `victim` stops halfway, as WRITE_FAULT says.

import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { writeFileSync } = fs;
const fault = process.env.WRITE_FAULT;

fs.writeFileSync = (file, bytes, ...rest) => {
  if (typeof file !== "number" || !bytes.includes("victim")) return writeFileSync(file, bytes, ...rest);
  if (fault === "edit") {
    writeFileSync("b.py", "edited = True\n");
    return writeFileSync(file, bytes, ...rest);
  }
  writeFileSync(file, bytes.subarray(0, bytes.length >> 1));
  if (fault === "full") throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
  process.kill(process.pid, fault);
  // Busy, as the thread is during inference.
  for (;;);
};
syncBuiltinESMExports();
