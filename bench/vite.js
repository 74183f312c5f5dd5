// Bundles `entry.js` of the project in the working folder into `types`, with our plugin unless it runs `--alone`.
import { isAbsolute } from "node:path";
import { build } from "vite";
import docletDts from "../dist/bundlers/vite.js";

await build({
  configFile: false,
  logLevel: "error",
  plugins: process.argv.includes("--alone") ? [] : [docletDts({ cache: false })],
  build: {
    outDir: "types",
    minify: false,
    lib: { entry: "src/entry.js", fileName: "entry", formats: ["es", "cjs"] },
    rolldownOptions: { external: (id) => !id.startsWith(".") && !isAbsolute(id) },
    watch: process.argv.includes("--watch") ? {} : null,
  },
});
