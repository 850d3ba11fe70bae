// The dotted names of modules, and which of them an import statement means. It looks at no file.

export function topPackageOf(moduleName: string): string {
  return moduleName.split(".", 1)[0] ?? moduleName;
}

/** `a`, `a.b` and `a.b.c` for `a.b.c`. */
export function prefixesOf(dotted: string): string[] {
  const parts = dotted.split(".");
  return parts.map((_, index) => parts.slice(0, index + 1).join("."));
}
