// The notes that tell the user about unresolved and untyped imports, and what to install.

interface Imports {
  readonly unresolvedImports: readonly string[];
  readonly untypedImports?: readonly string[];
}

/** Well-known stub packages that are not in the bundled typeshed. */
const STUB_PACKAGES: ReadonlyMap<string, string> = new Map([
  ["boto3", "boto3-stubs"],
  ["botocore", "botocore-stubs"],
  ["celery", "celery-types"],
  ["django", "django-stubs"],
  ["lxml", "types-lxml"],
  ["pandas", "pandas-stubs"],
  ["rest_framework", "djangorestframework-stubs"],
  ["scipy", "scipy-stubs"],
]);

export function importNotes({ unresolvedImports, untypedImports = [] }: Imports): string[] {
  const notes: string[] = [];
  if (unresolvedImports.length > 0) notes.push(`Unresolved imports, taken as unknown: ${unresolvedImports.join(", ")}`);
  if (unresolvedImports.some((name) => !name.includes(".")))
    notes.push("Install what is missing, or name the environment that has it with --python");
  const stubs = untypedImports.flatMap((name) => STUB_PACKAGES.get(name) ?? []);
  const remedy = stubs.length > 0 ? `; installing ${stubs.join(", ")} would give more` : "";
  if (untypedImports.length > 0)
    notes.push(`Installed without types, so read from any source: ${untypedImports.join(", ")}${remedy}`);
  return notes;
}
