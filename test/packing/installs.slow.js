// doclet-dts as users install it, and their packages as each package manager packs them.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { Workspace } from "../../conformance/workspace.js";
import { project, read, ROOT, run, writeFiles } from "../support/project.js";
import { expectCheckersAccept, npm } from "./checkers.js";
import { expectWorksWhenInstalled } from "./consumer.js";

const AREA = "/**\n * @param {number} side\n * @returns {number}\n */\nexport const area = (side) => side * side;";
const PACKAGE = { name: "shapes", version: "1.0.0", license: "MIT", type: "module" };
const USE = {
  import: ["shapes"],
  programs: { "use.ts": 'import { area } from "shapes";\narea(1) satisfies number;\n// @ts-expect-error\narea("1");' },
};

const workspace = new Workspace();
const repository = join(workspace.folder, "repository");
let tarball, managers, environment;

async function succeeds(running) {
  const { status, stdout, stderr } = await running;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

beforeAll(async () => {
  const tracked = await succeeds(run("git", ["ls-files", "--cached", "--others", "--exclude-standard"], ROOT));
  for (const file of tracked.split("\n").filter((each) => each && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, file), join(repository, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Copy"]])
    await succeeds(run("git", args, repository));

  await succeeds(npm(["pack", "--pack-destination", workspace.folder], ROOT));
  tarball = join(
    workspace.folder,
    readdirSync(workspace.folder).find((name) => name.endsWith(".tgz")),
  );

  const modules = workspace.install("managers", { pnpm: "10.18.3", "@yarnpkg/cli-dist": "4.18.1" });
  const registry = (await succeeds(npm(["config", "get", "registry"], ROOT))).trim();
  environment = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_GLOBAL_FOLDER: join(workspace.folder, "yarn"),
    npm_config_store_dir: join(workspace.folder, "pnpm"),
    npm_config_update_notifier: "false",
  };
  const script = (path) => (args, cwd) => run(process.execPath, [join(modules, path), ...args], cwd, environment);
  managers = { npm, pnpm: script("pnpm/bin/pnpm.cjs"), yarn: script("@yarnpkg/cli-dist/bin/yarn.js") };
});

const PACK = { npm: ["pack"], pnpm: ["pack"], yarn: ["pack", "--out", "shapes-1.0.0.tgz"] };

/** Installs our tarball, runs `init`, packs, and has a consumer install the result. */
async function expectTypedTarball(name, manifest, files) {
  const manager = managers[name];
  const devDependencies = { "doclet-dts": `file:${tarball}` };
  const cwd = project({ "package.json": JSON.stringify({ ...PACKAGE, ...manifest, devDependencies }), ...files });
  await succeeds(manager(["install"], cwd));
  await succeeds(manager(["exec", "doclet-dts", "init"], cwd));
  await succeeds(manager(PACK[name], cwd));
  await expectCheckersAccept(join(cwd, "shapes-1.0.0.tgz"), { esmOnly: true });

  await expectWorksWhenInstalled([join(cwd, "shapes-1.0.0.tgz")], USE);
}

const PLAIN = { exports: "./src/index.js", files: ["src"] };
const YARN = { "yarn.lock": "", ".yarnrc.yml": "nodeLinker: node-modules" };

test.each([
  ["npm", {}],
  ["pnpm", {}],
  ["yarn", YARN],
  ["yarn", { "yarn.lock": "", ".yarnrc.yml": "nodeLinker: pnp" }],
])("%s packs working types, with %o", (name, files) =>
  expectTypedTarball(name, PLAIN, { "src/index.js": AREA, ...files }),
);

test.each([
  ["pnpm", {}],
  ["yarn", YARN],
])("%s packs the types of the entries in publishConfig", (name, files) =>
  expectTypedTarball(
    name,
    { exports: "./src/index.js", publishConfig: { exports: "./dist/index.js" }, files: ["dist"] },
    { ...files, "src/index.js": AREA, "dist/index.js": "const area = (side) => side * side;\nexport { area };" },
  ),
);

test("a CommonJS package whose types need a package of @types is packed once that is a dependency", async () => {
  const fields = { ...PACKAGE, type: "commonjs", main: "index.js", dependencies: { semver: "7.7.2" } };
  const types = { "@types/semver": "7.7.0" };
  const cwd = project({
    "package.json": JSON.stringify({ ...fields, devDependencies: { ...types, "doclet-dts": `file:${tarball}` } }),
    "index.js": 'const { SemVer } = require("semver");\nexports.first = () => new SemVer("1.0.0");',
  });
  await succeeds(npm(["install", "--no-audit", "--no-fund"], cwd));
  expect(await succeeds(npm(["exec", "doclet-dts", "init"], cwd))).toContain("@types/semver");
  const refused = await npm(["pack"], cwd);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining("error missing-dependency")]);

  await succeeds(npm(["install", "--save-prod", "@types/semver@7.7.0", "--no-audit", "--no-fund"], cwd));
  await succeeds(npm(["pack"], cwd));
  await expectWorksWhenInstalled([join(cwd, "shapes-1.0.0.tgz")], {
    import: ["shapes"],
    require: ["shapes"],
    programs: { "use.cts": 'import { first } from "shapes";\n// @ts-expect-error\nfirst().major satisfies string;' },
  });
});

test("pnpm packs the types in spite of a prepare script that removes them", () =>
  expectTypedTarball(
    "pnpm",
    { ...PLAIN, scripts: { prepare: `node -e "fs.rmSync('types', { recursive: true, force: true })"` } },
    { "src/index.js": AREA },
  ));

test.each([
  ["npm", "1.0.0", {}],
  ["pnpm", "workspace:*", { "pnpm-workspace.yaml": "packages: [packages/*]" }],
  ["yarn", "workspace:*", YARN],
])(
  "in a workspace of %s, a package is packed with the types that it takes from a sibling",
  async (name, range, files) => {
    const manager = managers[name];
    const root = { private: true, workspaces: ["packages/*"], devDependencies: { "doclet-dts": `file:${tarball}` } };
    const cwd = project({
      ...files,
      "package.json": JSON.stringify(root),
      "packages/squares/package.json": JSON.stringify({ ...PACKAGE, ...PLAIN, name: "squares" }),
      "packages/squares/src/index.js": AREA,
      "packages/shapes/package.json": JSON.stringify({ ...PACKAGE, ...PLAIN, dependencies: { squares: range } }),
      "packages/shapes/src/index.js":
        'import * as squares from "squares";\n/** @param {number} side */\nexport const area = (side) => squares.area(side);',
    });
    await succeeds(manager(["install"], cwd));
    const ours = (...args) =>
      succeeds(manager(["exec", ...(name === "npm" ? ["--"] : []), "doclet-dts", ...args], cwd));
    await ours("init", "--workspaces");

    // As from a fresh checkout, and the package before the sibling that it needs.
    const tarballs = [];
    for (const each of ["shapes", "squares"]) {
      const folder = join(cwd, "packages", each);
      await succeeds(manager(name === "yarn" ? ["pack", "--out", `${each}-1.0.0.tgz`] : ["pack"], folder));
      tarballs.push(join(folder, `${each}-1.0.0.tgz`));
    }
    await expectCheckersAccept(tarballs[0], { esmOnly: true });
    const exact = 'import { area } from "shapes";\n// @ts-expect-error\narea(1) satisfies string;';
    await expectWorksWhenInstalled(tarballs, {
      import: ["shapes", "squares"],
      programs: { ...USE.programs, "exact.ts": exact },
    });
    await ours("--workspaces", "--check", "--strict", "--min-coverage", "100");
  },
);

test("under Plug'n'Play, a dependency's type that cannot be read is one error", async () => {
  const manifest = { ...PACKAGE, ...PLAIN, dependencies: { picocolors: "1.1.1", "doclet-dts": `file:${tarball}` } };
  const cwd = project({
    "package.json": JSON.stringify(manifest),
    "yarn.lock": "",
    "src/index.js": '/** @param {import("picocolors/types").Colors} colors */\nexport function paint(colors) {}',
  });
  await succeeds(managers.yarn(["install"], cwd));
  const { status, stderr } = await managers.yarn(["exec", "doclet-dts"], cwd);
  expect([status, stderr.match(/error [\w-]+/g)]).toEqual([1, ["error plug-and-play"]]);
});

test.each([
  ["the tarball", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(repository)}`],
])("installed from %s, the command, the API, the template and both plugins work", async (_, source) => {
  const cwd = project({
    "src/index.js": AREA,
    "api.js": 'import { build } from "doclet-dts"; await build({ inputs: ["src"], outDir: "api" });',
    "rollup.config.js": `import dts from "doclet-dts/rollup";
      export default { input: "src/index.js", output: { dir: "rollup" }, plugins: [dts()] };`,
    "vite.config.js": `import dts from "doclet-dts/vite";
      const lib = { entry: "src/index.js", fileName: "index", formats: ["es"] };
      export default { build: { lib, outDir: "vite" }, plugins: [dts()] };`,
  });
  const { jsdoc, rollup, vite } = JSON.parse(read(ROOT, "package.json")).devDependencies;
  writeFiles(cwd, { "package.json": JSON.stringify({ ...PACKAGE, devDependencies: { jsdoc, rollup, vite } }) });
  await succeeds(npm(["install", "--save-dev", source(), "--no-audit", "--no-fund"], cwd));
  for (const unwanted of ["typescript", ".bin/tsc"])
    expect(existsSync(join(cwd, "node_modules", unwanted))).toBe(false);

  const template = "jsdoc -t node_modules/doclet-dts/jsdoc -r src -d template";
  for (const command of ["doclet-dts src --out-dir command --strict", "rollup -c", "vite build", template])
    await succeeds(npm(["exec", "--no", "--", ...command.split(" ")], cwd));
  await succeeds(run(process.execPath, ["api.js"], cwd));
  for (const name of ["command/index", "api/index", "rollup/index", "vite/index", "template/types"])
    expect(read(cwd, `${name}.d.ts`), name).toMatch(/\(side: number\)(:| =>) number/);
});
