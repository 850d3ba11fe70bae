// What the page shows is in its address, so that Back, reloading and links all work.

const VIEWS = ["overview", "source", "conflicts", "leads"] as const;
const NUMBERS = ["module", "offset", "slot", "conflict"] as const;

/** `module` and `offset` say where to look, and `slot` or `conflict` what the panel explains. */
export type Route = { readonly view: (typeof VIEWS)[number] } & Partial<Record<(typeof NUMBERS)[number], number>>;

export function addressOf(route: Route): string {
  const given = NUMBERS.filter((key) => route[key] !== undefined);
  return `#${[route.view, ...given.map((key) => `${key}=${route[key]}`)].join("&")}`;
}

export function currentRoute(): Route {
  const fields = new URLSearchParams(location.hash.slice(1));
  const route: Route = { view: VIEWS.find((view) => fields.has(view)) ?? "overview" };
  for (const key of NUMBERS) if (/^\d+$/.test(fields.get(key) ?? "")) route[key] = Number(fields.get(key));
  return route;
}
