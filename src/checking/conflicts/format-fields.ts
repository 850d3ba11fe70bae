// What a format string asks of its arguments.

export interface Field {
  /** A name, or the index of a positional argument. */
  readonly key: string | number;
  /** The field as the format spells it, such as `%5d`. */
  readonly text: string;
  readonly needs?: "number" | "integer";
}

/** The fields of a format, or else a message that says why Python rejects it whatever its arguments. */
export type Fields = readonly Field[] | string;

const PERCENT = /%(?:\(((?:[^()]|\([^()]*\))*)\))?[-#0 +]*(\*|\d+)?(?:\.(\*|\d*))?[hlL]?(.?)/gs;

export function percentFields(format: string, isBytes: boolean): Fields {
  const fields: Field[] = [];
  for (const [text, name, width, precision, conversion = ""] of format.matchAll(PERCENT)) {
    if (text === "%%") continue;
    if (conversion === "") return "the format ends in the middle of a `%` field";
    if (!`diouxXeEfFgGcrsa${isBytes ? "b" : ""}`.includes(conversion))
      return `\`${text}\` is no \`%\` field; a per cent sign is written \`%%\``;
    for (const size of [width, precision])
      if (size === "*") fields.push({ key: fields.length, text, needs: "integer" });
    const needs = /[oxX]/.test(conversion) ? "integer" : /[diueEfFgG]/.test(conversion) ? "number" : undefined;
    fields.push({ key: name ?? fields.length, text, needs });
  }
  return fields;
}

const BRACES = /\{\{|\}\}|\{((?:\[[^\]]*\]|[^{}!:])*)(![^{}:]*)?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]/g;

export function braceFields(format: string): Fields {
  const fields: Field[] = [];
  const numbering = new Set<"automatic" | "manual">();
  let next = 0;
  const read = (part: string): string | undefined => {
    for (const [text, path, conversion, specification = ""] of part.matchAll(BRACES)) {
      if (text === "{{" || text === "}}") continue;
      if (path === undefined) return `the format has a single \`${text}\`; a brace is written \`${text}${text}\``;
      const [first] = /^[^.[]*/.exec(path)!;
      if (/^\d*$/.test(first)) numbering.add(first === "" ? "automatic" : "manual");
      const kind = first === path && !conversion ? specification.at(-1) : undefined;
      const needs = kind && (/[bdoxX]/.test(kind) ? "integer" : /[eEfFgG%]/.test(kind) ? "number" : undefined);
      const key = first === "" ? next++ : /^\d+$/.test(first) ? Number(first) : first;
      fields.push({ key, text, needs: needs || undefined });
      const problem = read(specification);
      if (problem) return problem;
    }
    return undefined;
  };
  return read(format) ?? (numbering.size > 1 ? "the format mixes `{}` with numbered fields" : fields);
}
