import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#0072b2"/>' +
    '<path d="M4 25h3l2-19 3 14 3-8 3 11 3-5 2 6 5 1" fill="none" stroke="#fff" stroke-width="2.2" stroke-linejoin="round"/></svg>',
);

/** What jsPDF would load to convert HTML or SVG, which it is never asked to do. */
export const UNUSED_BY_JSPDF = ['canvg', 'dompurify', 'html2canvas'];

function html(name: string, script: string, styles: string, reportScript: string): string {
  // The report that the monitor opens inherits its policy.
  const hashes = [...new Set([script, reportScript])].map((each) => createHash('sha256').update(each).digest('base64'));
  // The browser itself then holds the page to its one script, and to loading nothing from elsewhere.
  const policy = [
    "default-src 'none'",
    `script-src ${hashes.map((hash) => `'sha256-${hash}'`).join(' ')}`,
    "style-src 'unsafe-inline'",
    'img-src data: blob:',
    ...(name === 'monitor' ? ["connect-src 'self'"] : []),
  ];
  return `<!doctype html>
<!-- Includes msgpackr (MIT, Kris Zyp), jsPDF (MIT, James Hall and yWorks) and the font Arimo (OFL-1.1, The Arimo Project Authors), with the packages that they use. Their licences are in THIRD-PARTY-NOTICES.txt, which comes with scatterflow. -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<title>scatterflow ${name}</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
<style>${styles}:root{--icon:url("data:image/svg+xml,${ICON}")}</style>
</head>
<body>
<noscript>This page needs JavaScript to draw its figures and tables.</noscript>
<script type="module">${script}</script>
</body>
</html>
`;
}

/** Makes dist/web/monitor.html and report.html, each one file with its script and styles inside. Returns what it bundled. */
export async function buildWeb(font: string): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    entryPoints: {
      monitor: 'src/present/web/monitor/main.ts',
      report: 'src/present/web/report/main.ts',
      styles: 'src/present/web/styles.css',
    },
    outdir: 'dist/web',
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: UNUSED_BY_JSPDF,
    define: { 'process.env.NODE_ENV': '"production"', FIGURE_FONT: JSON.stringify(font) },
  });
  const output = (file: string): string => outputFiles.find(({ path }) => path.endsWith(file))?.text ?? '';
  mkdirSync('dist/web', { recursive: true });
  for (const name of ['monitor', 'report']) {
    writeFileSync(`dist/web/${name}.html`, html(name, output(`${name}.js`), output('styles.css'), output('report.js')));
  }
  return Object.keys(metafile.inputs);
}
