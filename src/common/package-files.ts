// Finds the files that ship with typesat, such as the grammar and typeshed.

/** `src/common`, `out/common` and `out/bundle` all lie two folders below the root, so this holds in each. */
const ROOT = new URL("../../", import.meta.url);

/** `path` is relative to the folder of `package.json`. */
export function packageFile(path: string): URL {
  return new URL(path, ROOT);
}
