// A tarball as its users get it: installed into an empty project, compiled strictly, and loaded by Node.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { ts } from "ts-morph";
import { expect } from "vitest";
import { project, run, writeFiles } from "../support/project.js";
import { expectConsumersCompile, npm } from "./checkers.js";

const LOADERS = {
  import: { file: "imports.mts", statement: (name, from) => `import * as ${name} from "${from}";` },
  require: { file: "requires.cts", statement: (name, from) => `import ${name} = require("${from}");` },
};

/**
 * Installs the tarballs, and checks each specifier under its loader: the declarations compile without `skipLibCheck`,
 * and every value that they declare is there at run time. Returns the consumer's folder.
 *
 *     await expectWorksWhenInstalled([tarball], {
 *       import: ["shapes", "shapes/size"],
 *       require: ["shapes"],
 *       programs: { "use.mts": 'import { area } from "shapes"; area(1) satisfies number;' },
 *     });
 */
export async function expectWorksWhenInstalled(tarballs, { programs = {}, compilerOptions, ...specifiers }) {
  const cwd = await installed(tarballs);
  const loaders = Object.keys(LOADERS).filter((loader) => specifiers[loader]?.length);
  expect(loaders, "no specifier is named").not.toEqual([]);
  const files = loaders.map((loader) => {
    const { file, statement } = LOADERS[loader];
    return [file, specifiers[loader].map((from, index) => statement(`module${index}`, from)).join("\n")];
  });
  await expectConsumersCompile(cwd, { ...Object.fromEntries(files), ...programs }, compilerOptions);
  for (const loader of loaders) {
    const declared = declaredValues(join(cwd, LOADERS[loader].file));
    for (const [index, specifier] of specifiers[loader].entries()) {
      expect(declared[index], `${specifier} declares no value`).not.toEqual([]);
      expect(await missingValues(cwd, loader, specifier, declared[index]), `${loader} of ${specifier}`).toEqual([]);
    }
  }
  return cwd;
}

/** A project that has only these tarballs and their dependencies. */
export async function installed(tarballs) {
  const cwd = project({});
  for (let folder = cwd; folder !== dirname(folder); folder = dirname(folder))
    expect(existsSync(join(folder, "node_modules")), `the packages in ${folder} are within reach`).toBe(false);
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
  const { status, stdout, stderr } = await npm(["install", ...tarballs, ...flags], cwd);
  expect(status, stdout + stderr).toBe(0);
  return cwd;
}

/** For each import of the file, the names of its values. "" is the module itself, if that can be called. */
function declaredValues(file) {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  return program.getSourceFile(file).statements.map((statement) => {
    const type = checker.getTypeAtLocation(statement.name ?? statement.importClause.namedBindings.name);
    const isFunction = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    const required = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
    return [...(isFunction ? [""] : []), ...required.map(({ name }) => name)];
  });
}

async function missingValues(cwd, loader, specifier, names) {
  writeFiles(cwd, {
    "load.cjs": `
      const [loader, specifier, ...names] = process.argv.slice(2);
      const report = (value) => {
        const exists = (name) => (name === "" ? typeof value === "function" : name in Object(value));
        console.log(JSON.stringify(names.filter((name) => !exists(name))));
      };
      if (loader === "import") import(specifier).then(report);
      else report(require(specifier));`,
  });
  const { status, stdout, stderr } = await run(process.execPath, ["load.cjs", loader, specifier, ...names], cwd);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
