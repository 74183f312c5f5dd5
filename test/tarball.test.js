// Our own package, as users get it.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectCheckersAccept, expectConsumersCompile, npm, pack } from "./packing/checkers.js";
import { project, read, ROOT, run, writeFiles } from "./support/project.js";

test("the tarball passes the checkers, and its command, API and types work outside the checkout", async () => {
  // A copy without scripts, since `prepare` would rewrite the `dist` that other tests are running.
  const copy = project({});
  for (const name of readdirSync(ROOT).filter((each) => !/^(\.git|node_modules|build|bench|conformance)$/.test(each)))
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  writeFiles(copy, { "package.json": JSON.stringify({ ...JSON.parse(read(ROOT, "package.json")), scripts: {} }) });
  const { tarball, files } = await pack(copy);
  expect(files).toEqual(expect.arrayContaining(["schema.json", "LICENSE", "bin/doclet-dts.js"]));
  // The copy of TypeScript's client must carry its own notices.
  for (const notice of ["LICENSE", "NOTICE.txt", "vendor/vscode-jsonrpc/License.txt"])
    expect(files).toContain(`dist/typescript-client/${notice}`);
  expect(files.filter((file) => /^(src|test|fixtures)\//.test(file))).toEqual([]);
  await expectCheckersAccept(tarball, { esmOnly: true });

  const cwd = project({
    "src/index.js": "/** @param {number} side */\nexport const area = (side) => String(side);",
    "doclet-dts.config.js":
      'import { defineConfig } from "doclet-dts"; export default defineConfig({ inputs: ["src"] });',
    "api.js": `import { build } from "doclet-dts";
      console.log(JSON.stringify(await build({ write: false, cache: false })));`,
  });
  const installed = await npm(["install", tarball, "--prefer-offline", "--no-audit", "--no-fund"], cwd);
  expect(installed.status, installed.stderr).toBe(0);
  for (const unwanted of ["vitest", "typescript", ".bin/tsc", "rollup", "vite"])
    expect(existsSync(join(cwd, "node_modules", unwanted)), unwanted).toBe(false);

  expect(await npm(["exec", "--no", "--", "doclet-dts", "--strict"], cwd)).toMatchObject({ status: 0 });
  const text = read(cwd, "types/index.d.ts");
  expect(text).toMatch(/\(side: number\)(:| =>) string/);
  const { stdout } = await run(process.execPath, ["api.js"], cwd);
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, diagnostics: [], files: [{ path: "types/index.d.ts", text }] });

  await expectConsumersCompile(cwd, {
    "use.ts": `import { build, defineConfig, watch, type Diagnostic } from "doclet-dts";
      import forRollup from "doclet-dts/rollup";
      import forVite from "doclet-dts/vite";
      [forRollup(), forVite({ strict: true })].map(({ name }) => name satisfies string);
      const { diagnostics } = await build(defineConfig({ inputs: ["src"], formats: ["esm"] }));
      const first: Diagnostic | undefined = diagnostics[0];
      await (await watch({}, ({ ok }) => ok satisfies boolean)).close();
      // @ts-expect-error
      defineConfig({ outdir: "types" });`,
  });
});
