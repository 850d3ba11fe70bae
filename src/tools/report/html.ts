// Puts the data, the script and the style sheet into one page.
// Invariant: no text of the user's is ever markup. It travels in Base64, and the script makes text nodes of it.

import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { DATA_ID, type ReportData } from "./model.js";

/** Identifies an earlier report, which may be overwritten. */
export const PAGE_OPENING = "<!doctype html><!-- typesat report -->";

interface Assets {
  readonly script: string;
  readonly style: string;
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

export function renderPage(data: ReportData, { script, style }: Assets): string {
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    // For the blank icon, without which a browser asks the server for one.
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `${PAGE_OPENING}
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>typesat report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<p class="nothing">This report needs JavaScript, and a browser from 2024 or later.</p>
<script type="application/gzip" id="${DATA_ID}">${gzipSync(JSON.stringify(data)).toString("base64")}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
