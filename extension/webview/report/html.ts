import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { bundlePath } from '../../../solver/process/bundles.ts';
import { MESSAGES_ID, packMessages } from '../shared/packing.ts';

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Only the tags that `content` marks with the nonce may load or run; nothing can reach the network. */
function htmlDocument(title: string, content: (nonce: string) => { head: string; body: string }): string {
  const nonce = randomBytes(18).toString('base64');
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const { head, body } = content(`nonce="${nonce}"`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
${head}
</head>
<body>
${body}
</body>
</html>
`;
}

/** A page inside the editor, about the model at `modelUri`. `assetUri` lacks the `.js` or `.css`. */
export function panelHtml(title: string, assetUri: string, modelUri: string): string {
  const asset = escapeHtml(assetUri);
  return htmlDocument(title, (nonce) => ({
    head: `<meta name="iga-model" content="${escapeHtml(modelUri)}">
<link ${nonce} rel="stylesheet" href="${asset}.css">`,
    body: `<script ${nonce} src="${asset}.js"></script>`,
  }));
}

/** The page dist/webview/NAME as one file. It receives `messages` as if the editor had posted them. */
export function standaloneHtml(name: string, title: string, messages: readonly unknown[]): string {
  const asset = (extension: string): string =>
    fs.readFileSync(bundlePath('webview', name + extension), 'utf8');
  return htmlDocument(title, (nonce) => ({
    head: `<style ${nonce}>${asset('.css')}</style>`,
    body: `<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="${MESSAGES_ID}">${packMessages(messages)}</script>
<script ${nonce}>${asset('.js')}</script>`,
  }));
}
