// No known input makes a fault that repair cannot mend, so here a compiler rejects what the real one accepts.
import { expect, onTestFinished, test, vi } from "vitest";
import { Programs } from "../build/compiler/programs.js";
import { build } from "../build/index.js";
import { brief, compile, project } from "./support/project.js";

/** Adds an error of an unknown kind wherever the output matches `pattern`. */
function reject(pattern) {
  const { run } = Programs.prototype;
  const spy = vi.spyOn(Programs.prototype, "run").mockImplementation(function (task, work) {
    const strict = (open) => async (request) => {
      const program = await open(request);
      const added = [...request.files].flatMap(([fileName, text]) =>
        Array.from(text.matchAll(pattern), ({ index, 0: word }) => ({
          fileName,
          code: 9999,
          pos: index,
          end: index + word.length,
          text: "Not today.",
        })),
      );
      return {
        getSyntacticDiagnostics: (paths) => program.getSyntacticDiagnostics(paths),
        getSemanticDiagnostics: async (paths) => [...(await program.getSemanticDiagnostics(paths)), ...added],
      };
    };
    return run.call(this, task, task.startsWith("verify") ? (open) => work(strict(open)) : work);
  });
  onTestFinished(() => spy.mockRestore());
}

const SOURCES = {
  "src/index.js": `import { Engine } from "./engine.js";
/** @param {Engine} engine @param {number} speed */
export function drive(engine, speed) {}`,
  "src/engine.js": `export class Engine {
  /** @param {string} fuel */
  start(fuel) {}
  power = 1;
}
export const MODEL = "a";`,
};

async function built(pattern, use, sources = SOURCES) {
  reject(pattern);
  const cwd = project(sources);
  const { ok, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types", cache: false });
  if (ok) {
    const imports = 'import { drive } from "./types/index.js"; import * as lib from "./types/engine.js";';
    expect(await compile(cwd, { "use.ts": `${imports} equal<Parameters<typeof drive>[1], number>(); ${use}` })).toBe(
      "",
    );
  }
  return { ok, reports: diagnostics.map(brief), messages: diagnostics.map(({ message }) => message).join("\n") };
}

test("a rejected import costs only the types that use its name", async () => {
  const sources = {
    ...SOURCES,
    "src/index.js": `import { Engine, MODEL } from "./engine.js";
/** @param {Engine} engine @param {number} speed @param {typeof MODEL} model */
export function drive(engine, speed, model) {}`,
  };
  const use = "equal<Parameters<typeof drive>, [lib.Engine, number, any]>();";
  const { ok, reports } = await built(/(?<=import .*)MODEL/g, use, sources);
  expect({ ok, reports }).toEqual({ ok: true, reports: ["src/index.js:2 invalid-type"] });
});

test("a rejected method of an object type is left out, and the others stay", async () => {
  const part = "/** @type {Array<{ spin(): void, size: number }>} */ export const parts = [];";
  const sources = { ...SOURCES, "src/engine.js": `${SOURCES["src/engine.js"]}\n${part}` };
  const { ok, messages } = await built(/spin/g, "exact<{ size: number }[]>()(lib.parts);", sources);
  expect(ok).toBe(true);
  expect(messages).toContain("that member is left out");
});

test("a member that is always rejected becomes any, and its class stays", async () => {
  const use = "exact<any>()(new lib.Engine().start); exact<number>()(new lib.Engine().power);";
  const { ok, messages } = await built(/start(?=\()/g, use);
  expect(ok).toBe(true);
  expect(messages).toContain('"start" is declared as any');
});

test("a declaration that is always rejected becomes any, and its file stays", async () => {
  const { ok, reports } = await built(
    /(?<=class )Engine/g,
    'exact<any>()(lib.Engine); equal<typeof lib.MODEL, "a">();',
  );
  expect({ ok, reports }).toEqual({ ok: true, reports: ["src/engine.js:1 invalid-type"] });
});

test("a fault that belongs to no declaration turns its file's types to any, and keeps the names", async () => {
  const { ok, messages } = await built(
    /(?<=class Engine[^]*)\n$/g,
    "exact<any>()(lib.Engine); exact<any>()(lib.MODEL);",
  );
  expect(ok).toBe(true);
  expect(messages).toContain("all that its file exports is declared as any");
});

test("a hand-written file that cannot be mended keeps its names", async () => {
  const sources = {
    ...SOURCES,
    "src/engine.d.ts": "// Engines.\n\nexport declare class Engine { power: number }\n// End.\n",
  };
  const { ok, messages } = await built(/End\./g, "exact<any>()(lib.Engine);", sources);
  expect(ok).toBe(true);
  expect(messages).toContain("all that its file exports is declared as any");
});

test("a fault that remains after every fallback is an error", async () => {
  const { ok, reports } = await built(/\n$/g, "");
  expect(ok).toBe(false);
  expect(reports).toContain("src/engine.js:1 invalid-output");
});
