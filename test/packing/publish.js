// A package's way from `init` into a consumer's `node_modules`.
import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { cli, project, ROOT, run, writeFiles } from "../support/project.js";
import { expectCheckersAccept, pack } from "./checkers.js";

/** Runs `init` and `npm pack`, and unpacks the tarball into a consumer's `node_modules`. */
export async function publish(manifest, files, { esmOnly }) {
  const cwd = project({
    "package.json": JSON.stringify({ name: "shapes", version: "1.0.0", license: "MIT", ...manifest }, undefined, 2),
    "node_modules/.bin/doclet-dts": `#!/bin/sh\nexec "${process.execPath}" "${ROOT}/bin/doclet-dts.js" "$@"\n`,
    "node_modules/.bin/doclet-dts.cmd": `@"${process.execPath}" "${ROOT}/bin/doclet-dts.js" %*\r\n`,
    ...files,
  });
  chmodSync(join(cwd, "node_modules/.bin/doclet-dts"), 0o755);
  expect(await cli(cwd, ["init"])).toMatchObject({ status: 0, stderr: "" });
  const packed = await pack(cwd);
  await expectCheckersAccept(packed.tarball, { esmOnly });

  const consumer = project({});
  const installed = join(consumer, "node_modules/shapes");
  mkdirSync(installed, { recursive: true });
  expect((await run("tar", ["-xzf", packed.tarball, "--strip-components=1"], installed)).status).toBe(0);
  writeFiles(consumer, { "package.json": '{ "type": "module" }' });
  return { files: packed.files, consumer };
}
