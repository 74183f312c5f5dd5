// Generates a package against its siblings' newest declarations, whether or not those are on the disk.
import { nativeCompiler, type NativeCompiler, type VirtualFiles } from "../compiler/index.js";
import type { Generated, StageListener } from "../model/generated.js";
import type { Settings } from "../model/settings.js";
import { realPath, statOf } from "../project/disk.js";
import { packageNameOf } from "../project/packages.js";
import { foldersUpFrom, joinPath } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { generateOnce } from "../session.js";
import type { Member } from "./find.js";

export type Draft = Awaited<ReturnType<typeof generateOnce>>;

export class Siblings {
  /** The declarations that differ from the disk's. */
  readonly #unwritten = new Map<Member, VirtualFiles>();
  #shared: NativeCompiler;

  constructor(
    readonly root: string,
    readonly members: Member[],
    readonly onStage?: StageListener,
  ) {
    this.#shared = nativeCompiler(root);
  }

  importedBy(member: Member, { packages }: Generated): Member[] {
    const names = new Set(packages.map(packageNameOf).map((name) => member.siblings.get(name) ?? name));
    return this.members.filter((each) => each !== member && names.has(each.name));
  }

  async generate(settings: Settings): Promise<Draft> {
    const files = new Map([...this.#unwritten.values()].flatMap((own) => [...own]));
    if (files.size === 0) return generateOnce(settings, this.onStage, this.#shared);
    const compiler = nativeCompiler(this.root, { files, links: linksTo([...this.#unwritten.keys()], this.members) });
    try {
      // The cache knows only the disk.
      return await generateOnce({ ...settings, cache: false }, this.onStage, compiler);
    } finally {
      await compiler.close();
    }
  }

  /** Shows a package's declarations to the builds that follow. Returns whether they are new to those. */
  show(member: Member, { files }: Generated): boolean {
    const before = this.#unwritten.get(member);
    const differing = files.filter(({ path, text }) => !isOnDisk(path, text));
    this.#unwritten.set(member, new Map(differing.map(({ path, text }) => [realPath(path), text])));
    const isKnown = differing.every(({ path, text }) => before?.get(realPath(path)) === text);
    return !isKnown || differing.length !== (before?.size ?? 0);
  }

  /** From now on, the package's declarations are those on the disk. */
  hide(member: Member): void {
    this.#unwritten.delete(member);
  }

  /** The compiler reads the disk once, so it must go if it has read declarations that are yet to be written. */
  async forgetDisk(): Promise<void> {
    await this.close();
    this.#shared = nativeCompiler(this.root);
  }

  close(): Promise<void> {
    return this.#shared.close();
  }
}

/** The symbolic links by which the `members` reach the `targets`. */
export function linksTo(targets: Member[], members: Member[]): Record<string, string> {
  const folders = new Set(members.flatMap(({ folder }) => foldersUpFrom(folder)));
  const aliases = members.flatMap(({ siblings }) => [...siblings]);
  const namesOf = (own: string): string[] => [
    ...new Set([own, ...aliases.flatMap(([alias, name]) => (name === own ? alias : []))]),
  ];
  const links = targets.flatMap(({ name, folder }) =>
    namesOf(name)
      .flatMap((alias) => [...folders].map((each) => joinPath(each, "node_modules", alias)))
      .map((link) => [link, realPath(folder)] as const)
      .filter(([link, target]) => realPath(link) === target),
  );
  return Object.fromEntries(links);
}

function isOnDisk(path: string, text: string): boolean {
  try {
    return statOf(path) !== undefined && readText(path) === text;
  } catch {
    return false; // Writing it will report why.
  }
}
