import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { report, stopSolver } from "../../src/index.js";
import { HOSTILE, SHOP } from "../report/sample.js";
import { launchChromium } from "./chromium.js";

const WAIT = { timeout: 20_000 };
const PROGRAMS = {
  shop: SHOP,
  hostile: HOSTILE,
  long: { "long.py": `def twice(n):\n    return n + n\n${`# ${"a long line ".repeat(20)}\n`.repeat(5000)}twice(21)\n` },
  broken: { "broken.py": "def (" },
};
const folder = mkdtempSync(join(tmpdir(), "typesat-browser-"));
let browser: Browser;
let page: Page;
/** Errors, breaches of the policy, dialogs, and requests for anything but the page. */
let incidents: string[];

beforeAll(async () => {
  browser = await launchChromium();
  for (const [name, files] of Object.entries(PROGRAMS))
    writeFileSync(join(folder, `${name}.html`), (await report({ files })).html);
});

afterEach(async () => {
  await page.close();
  expect(incidents).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await stopSolver();
  rmSync(folder, { recursive: true });
});

async function open(name: keyof typeof PROGRAMS, hash = "", options: BrowserContextOptions = {}) {
  const address = pathToFileURL(join(folder, `${name}.html`)).href;
  page = await browser.newPage({ offline: true, ...options });
  incidents = [];
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("console", (message) => incidents.push(message.text()));
  page.on("dialog", (dialog) => void (incidents.push(dialog.message()), dialog.dismiss()));
  page.on("request", (request) => void (request.url().startsWith(address) || incidents.push(request.url())));
  await page.goto(address + hash);
  await page.locator(".frame").waitFor();
}

function textOf(selector: string) {
  return expect.poll(() => page.locator(selector).filter({ visible: true }).allTextContents(), WAIT);
}

function focused() {
  return expect.poll(
    () => page.evaluate(() => document.activeElement!.ariaLabel ?? document.activeElement!.textContent),
    WAIT,
  );
}

function isInView(selector: string) {
  return page.locator(selector).evaluate((target) => {
    const { left, top, height } = target.getBoundingClientRect();
    return target.contains(document.elementFromPoint(left + 5, top + height / 2));
  });
}

async function press(...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

it("charts coverage by module, and filters it", async () => {
  await open("shop");
  const bar = page.getByRole("row", { name: "cart.py" }).getByRole("img");
  expect(await bar.getAttribute("aria-label")).toBe("3 declared, 5 inferred, 3 empty");
  const [declared, inferred] = await bar.locator("span").evaluateAll((all) => all.map((each) => each.clientWidth));
  expect(inferred / declared).toBeCloseTo(5 / 3, 1);
  await page.getByRole("searchbox").fill("FEED");
  await textOf("tbody a").toEqual(["shop/feed.py"]);
});

it("shows the evidence and the runner-up on a click, and follows a link to the source and back", async () => {
  await open("shop");
  await page.getByRole("link", { name: "shop/cart.py", exact: true }).click();
  await textOf('[data-line="4"]').toEqual(["def label(items: Iterable[str], sep: str | None=None)-> str:"]);
  await page.getByRole("button", { name: "label(items)" }).click();
  await textOf(".panel h2").toEqual(["Iterable[str]"]);
  await textOf(".panel .rival").toEqual([expect.stringContaining("[str")]);
  await page.locator(".panel").getByRole("link", { name: "shop/cart.py:20" }).first().click();
  await textOf(".line[aria-current]").toEqual(['label(["tea"])']);
  await page.goBack();
  await textOf(".line[aria-current]").toEqual([]);
});

it("works from the keyboard alone", async () => {
  await open("shop");
  await press("/", ..."cart", "Enter");
  await focused().toBe("Source");
  await press("Tab");
  await focused().toContain("label(items)");
  await press("j", "ArrowRight", "k");
  await focused().toContain("label(sep)");
  await press("Enter");
  await focused().toBe("Explanation");
  await textOf(".panel h2").toEqual(["str | None"]);
  await press("Tab", "Tab", "Enter");
  await textOf(".line[aria-current]").toHaveLength(1);
  await press("Escape");
  await focused().toContain("label(sep)");
  await press("Enter");
  await focused().toBe("Explanation");
  await press("e");
  await focused().toBe("parameter with_fee(total): empty");
});

it("links the steps of a conflict across modules", async () => {
  await open("shop", "#conflicts");
  await page.getByRole("link", { name: "shop/cart.py:9" }).click();
  await textOf(".line[aria-current]").toEqual(["    return total + fee"]);
  await page.locator(".panel .blamed a").click();
  await textOf(".line[aria-current]").toEqual(['with_fee(30, "4")']);
  await textOf(".mark.conflict").toEqual(["Conflict: + cannot combine int and str"]);
});

it("lists what to annotate next, and what waits for it", async () => {
  await open("shop", "#leads");
  await page.getByText("may settle 2 other slots").click();
  await textOf(".lead:first-child .slot-link code").toEqual(["fetch()", "first()", "second()"]);
  await page.getByRole("link", { name: "second()" }).click();
  await textOf(".panel .slots code").toEqual(["first()"]);
});

it("tells the bands of confidence apart without colour", async () => {
  await open("shop", "#source");
  const styles = page.locator(".legend .band:not(.empty, .withheld)");
  const lines = await styles.evaluateAll((all) => all.map((each) => getComputedStyle(each).borderBottomStyle));
  expect(lines).toEqual(["solid", "dashed", "dotted"]);
});

it.each(["light", "dark"] as const)("follows a %s system, and can be switched", async (colorScheme) => {
  await open("shop", "", { colorScheme });
  const isDark = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
  expect(await isDark()).toBe(colorScheme === "dark");
  await page.getByRole("button", { name: "Theme" }).click();
  expect(await isDark()).toBe(colorScheme !== "dark");
});

it.each(["", "#source&slot=0", "#conflicts", "#leads"])("fits a narrow window at '%s'", async (hash) => {
  await open("shop", hash, { viewport: { width: 360, height: 640 } });
  const frames = page.locator("html, .frame, .scroller, .panel");
  expect(await frames.evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length)).toBe(0);
});

it("shows markup and control characters as text", async () => {
  await open("hostile");
  await textOf("tbody a").toEqual(["<img src=x onerror=alert(1)>\\u2028\\x1b&amp;.py"]);
  await page.locator("tbody a").click();
  await textOf(".line").toEqual([
    "# </script><script>alert(1)</script><!--",
    "def greet(name: str)-> str:",
    '\treturn "<img src=x onerror=alert(2)>\\u2028\\x07\\u202e😀" + name',
    'greet("</style>$&")',
  ]);
  await page.getByRole("button", { name: "greet(name)" }).click();
  await textOf(".panel mark").toContain('"</style>$&"');
  expect(await page.locator("img, script").count()).toBe(0);
});

it("has a policy that the browser enforces", async () => {
  await open("shop");
  await expect(page.evaluate(() => fetch("data:,text").then(() => "loaded"))).rejects.toThrow("Failed to fetch");
  await expect.poll(() => incidents.join(), WAIT).toContain("default-src 'none'");
  page.removeAllListeners("console");
  incidents = [];
});

it("scrolls to a place far down a long module", async () => {
  await open("long", "#source&slot=0");
  await page.locator(".panel").getByRole("link", { name: "long.py:5003" }).first().click();
  await textOf(".line[aria-current]").toEqual(["twice(21)"]);
  await expect.poll(() => isInView(".line[aria-current]"), WAIT).toBe(true);
});

it("copes with an address that points nowhere", async () => {
  await open("shop", "#source&module=99&slot=999&conflict=9&offset=99999");
  await textOf(".panel h2").toEqual(["Why this type?"]);
});

it("names the files that were skipped, even where that is all of them", async () => {
  await open("broken");
  await textOf(".notes li").toEqual([expect.stringContaining("Skipped broken.py:1")]);
  await page.getByRole("link", { name: "Source" }).click();
  await textOf(".nothing").toEqual(["No module could be read."]);
});
