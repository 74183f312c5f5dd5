// React and Lit libraries, against the real declarations of both.
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, compile, project, ROOT } from "./support/project.js";

async function errorsOf(packages, sources, use) {
  const cwd = project(sources);
  for (const name of packages) {
    const link = join(cwd, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link, "junction");
  }
  const { diagnostics } = await build({ cwd, inputs: ["src"], cache: false });
  expect(diagnostics.map(brief)).toEqual([]);
  return compile(cwd, use, { compilerOptions: { jsx: "react-jsx" } });
}

test("React components keep their props and their refs", async () => {
  const source = `
    import React, { forwardRef, memo } from "react";
    /** @typedef {{ label: string, size?: number }} Props */
    /**
     * @param {Props} props
     * @param {React.ForwardedRef<HTMLInputElement>} ref
     */
    export const Field = forwardRef((props, ref) => <input ref={ref} title={props.label} />);
    /** @param {Props} props */
    export const Badge = memo(function Badge({ label }) { return <b>{label}</b>; });
    export class Open extends React.Component { render() { return null; } }
    /** @extends {React.Component<Props>} */
    export class Closed extends React.Component { render() { return null; } }
    /** @param {React.CSSProperties} style */
    export const colorOf = (style) => style.color;
    export const Theme = React.createContext("dark");`;
  const use = `
    import { type CSSProperties, createRef, useContext } from "react";
    import { Badge, Closed, colorOf, Field, Open, Theme } from "./types/index.js";
    [<Field label="a" ref={createRef<HTMLInputElement>()} />, <Badge label="a" size={1} />];
    [<Open anything={1} />, <Closed label="a" />];
    exact<CSSProperties["color"]>()(colorOf({}));
    exact<string>()(useContext(Theme));
    // @ts-expect-error
    <Field label="a" ref={createRef<HTMLVideoElement>()} />;
    // @ts-expect-error
    <Badge label={1} />;
    // @ts-expect-error
    <Closed />;`;
  expect(await errorsOf(["@types/react", "csstype"], { "src/index.jsx": source }, { "use.tsx": use })).toBe("");
});

test("a Lit element keeps its base, its decorated members and its styles", async () => {
  const source = `
    import { css, html, LitElement } from "lit";
    import { customElement, property } from "lit/decorators.js";
    /**
     * A knob.
     * @event turn
     */
    @customElement("x-knob")
    export class Knob extends LitElement {
      static styles = css\`b { color: red }\`;
      @property()
      /** @type {"left" | "right"} */
      accessor side = "left";
      render() { return html\`<b></b>\`; }
    }`;
  const use = `
    import type { CSSResult, TemplateResult } from "lit";
    import { Knob } from "./types/index.js";
    const knob = new Knob();
    exact<"left" | "right">()(knob.side);
    exact<Promise<boolean>>()(knob.updateComplete);
    exact<CSSResult>()(Knob.styles);
    exact<TemplateResult<1>>()(knob.render());
    // @ts-expect-error
    knob.side = "up";`;
  expect(await errorsOf(["lit"], { "src/index.js": source }, { "use.ts": use })).toBe("");
});
