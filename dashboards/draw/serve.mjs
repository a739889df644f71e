// Serves the dashboards on loopback, drawn by Grafana's front-end packages, and passes their queries on to an InfluxDB 1.x.
// Usage: node dashboards/draw/serve.mjs INFLUX_URL [PORT]
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const [influxUrl, port = "0"] = process.argv.slice(2);
if (!URL.canParse(influxUrl)) {
  console.error("Give the address of an InfluxDB 1.x that Twin writes to, such as http://127.0.0.1:8086.");
  process.exit(2);
}

const root = new URL("../../", import.meta.url);
const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL("page.jsx", import.meta.url))],
  outdir: "page",
  bundle: true,
  write: false,
  minifyWhitespace: true,
  jsx: "automatic",
  logLevel: "error",
  define: { global: "globalThis", "process.env.NODE_ENV": '"production"', "process.env": "{}" },
  loader: { ".ttf": "empty" },
});

/** @type {(extension: string) => Uint8Array | undefined} */
const built = (extension) => outputFiles.find(({ path }) => path.endsWith(extension))?.contents;

/** @type {(path: string) => Buffer} */
const read = (path) => readFileSync(new URL(path, root));

/** @type {(path: string) => [string, string | Uint8Array | undefined]} Its type and content. Dashboards are read anew, so that a change shows at once. */
function fileAt(path) {
  const uid = /^\/d\/([\w-]+)/.exec(path)?.[1];
  const icon = /\/(img\/icons\/[\w/-]+\.svg)$/.exec(path)?.[1];
  if (uid) {
    const dashboard = readdirSync(new URL("dashboards/twin/", root)).map((name) => JSON.parse(read(`dashboards/twin/${name}`).toString())).find((found) => found.uid === uid);
    return ["text/html; charset=utf-8", dashboard && `<!DOCTYPE html><link rel="icon" href="data:,"><link rel="stylesheet" href="/page.css"><body style="margin: 0"><div id="page"></div>
      <script id="dashboard" type="application/json">${JSON.stringify(dashboard).replaceAll("<", "\\u003c")}</script>
      <script>grafanaBootData = { settings: {}, user: {}, navTree: [], assets: {} }</script><script src="/page.js"></script>`];
  }
  if (icon) {
    // The package has only some of the icons.
    const file = `node_modules/@grafana/ui/dist/public/${icon}`;
    return ["image/svg+xml", existsSync(new URL(file, root)) ? read(file) : "<svg/>"];
  }
  if (path.endsWith(".woff2")) {
    return ["font/woff2", read(`node_modules/@fontsource/inter/files/inter-latin-${path.includes("Medium") ? 500 : 400}-normal.woff2`)];
  }
  return path === "/page.css" ? ["text/css", built(".css")] : ["text/javascript; charset=utf-8", path === "/page.js" ? built(".js") : undefined];
}

const server = createServer(async (request, response) => {
  const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
  try {
    if (pathname === "/query") {
      const answer = await fetch(new URL("query", influxUrl), { method: "POST", body: new URLSearchParams(await text(request)) });
      const body = await answer.text();
      response.writeHead(answer.status, { "Content-Type": "application/json" }).end(body);
      return;
    }

    const [type, content] = fileAt(pathname);
    response.writeHead(content ? 200 : 404, { "Content-Type": type, "Cache-Control": pathname.startsWith("/d/") ? "no-store" : "max-age=60" }).end(content);
  } catch (error) {
    response.writeHead(502, { "Content-Type": "application/json" }).end(JSON.stringify({ error: String(error) }));
  }
});
server.listen(Number(port), "127.0.0.1", () => {
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`http://127.0.0.1:${address.port}/d/twin-now`);
});
