// Builds one package, or all those of a cycle. Nothing is written until each of them is sound.
import { isError, isSound, shownDiagnostics } from "../diagnostics/judge.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Concluded, StageListener } from "../model/generated.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { conclude } from "../output/conclude.js";
import { Claims } from "./claims.js";
import type { Member } from "./find.js";
import { failureFor, type MemberResult, type Plan } from "./member.js";
import { type Draft, Siblings } from "./siblings.js";

/** A type may pass around a cycle more than once. One that grows each time never settles. */
const MOST_ROUNDS = 6;

export class GroupBuilder {
  readonly #siblings: Siblings;
  readonly #claims = new Claims();
  readonly #done = new Set<Member>();
  readonly #failed = new Set<Member>();

  constructor(
    root: string,
    readonly cwd: string,
    readonly plans: Map<Member, Plan>,
    readonly onStage?: StageListener,
  ) {
    this.#siblings = new Siblings(root, [...plans.keys()], onStage);
    for (const [member, { settings, result }] of plans) {
      if (settings) this.#claims.addInputs(member, settings);
      else this.#done.add(member);
      if (result?.ok === false) this.#failed.add(member);
    }
  }

  /** Nothing if a package imports a sibling that it does not list and that is not built. Its `needs` then name that. */
  async build(group: Member[]): Promise<MemberResult[] | undefined> {
    const drafts = await this.#settle(group);
    const mustWait = this.#addUnlistedNeeds(drafts);
    if (mustWait || group.length > 1) await this.#siblings.forgetDisk();
    if (mustWait) {
      for (const member of group) this.#siblings.hide(member);
      return undefined;
    }
    for (const member of drafts.keys()) if (this.#settingsOf(member).fix) await this.#generate(member, drafts, true);
    this.#judge(drafts);
    return group.map((member) => {
      const { settings, result } = this.plans.get(member)!;
      this.#done.add(member);
      const draft = drafts.get(member);
      return { member, settings, observed: draft?.observed, result: result ?? this.#conclude(member, draft!) };
    });
  }

  close(): Promise<void> {
    return this.#siblings.close();
  }

  /** Generates a cycle's packages in turn, until none gives the others anything new. */
  async #settle(group: Member[]): Promise<Map<Member, Draft>> {
    const drafts = new Map<Member, Draft>();
    const waiting = new Set(group);
    let turns = MOST_ROUNDS * group.length;
    // A Set's loop sees what is added to it.
    for (const member of waiting) {
      waiting.delete(member);
      const draft = await this.#generate(member, drafts, false);
      const isNews = draft !== undefined && group.length > 1 && this.#siblings.show(member, draft);
      if (isNews && --turns > 0) for (const other of group) if (other !== member) waiting.add(other);
    }
    return drafts;
  }

  async #generate(member: Member, drafts: Map<Member, Draft>, fix: boolean): Promise<Draft | undefined> {
    const plan = this.plans.get(member)!;
    if (plan.result) return undefined;
    try {
      drafts.set(member, await this.#siblings.generate({ ...plan.settings!, fix }));
    } catch (error) {
      this.plans.set(member, { result: failureFor(error, member, this.cwd) });
      this.#failed.add(member);
      drafts.delete(member);
    }
    return drafts.get(member);
  }

  #addUnlistedNeeds(drafts: Map<Member, Draft>): boolean {
    const unlisted = [...drafts].flatMap(([member, draft]) =>
      this.#siblings
        .importedBy(member, draft)
        .filter((each) => !this.#done.has(each) && !drafts.has(each) && !member.needs.includes(each.name))
        .map(({ name }) => ({ member, name })),
    );
    for (const { member, name } of unlisted) member.needs.push(name);
    return unlisted.length > 0;
  }

  /** Adds the errors that only the whole workspace shows. */
  #judge(drafts: Map<Member, Draft>): void {
    const fail = (member: Member, ...diagnostics: Diagnostic[]): void => {
      drafts.set(member, { ...drafts.get(member)!, diagnostics });
      this.#failed.add(member);
    };
    for (const [member, { files }] of drafts) for (const { path } of files) this.#claims.add(member, path);
    const imported = (member: Member): Member[] => this.#siblings.importedBy(member, drafts.get(member)!);
    const failForOthers = (member: Member): boolean => {
      const names = imported(member)
        .filter((each) => this.#failed.has(each))
        .map(({ name }) => name);
      if (this.#failed.has(member) || names.length === 0) return false;
      // Its warnings may only follow from the types that it did not get.
      const errors = drafts.get(member)!.diagnostics.filter(isError);
      fail(member, ...errors, { code: "dependency-failed", ...packageCodes["dependency-failed"](names.join(", ")) });
      return true;
    };
    const members = [...drafts.keys()];
    members.forEach(failForOthers);
    for (const [member, draft] of drafts) {
      const clash = this.#claims.clashOf(member);
      const settings = this.#settingsOf(member);
      if (clash) fail(member, ...draft.diagnostics, clash);
      else if (!isSound(shownDiagnostics(draft, settings), settings)) this.#failed.add(member);
    }
    while (members.some(failForOthers));
  }

  #conclude(member: Member, { fixes, ...draft }: Draft): Concluded {
    const settings = this.#settingsOf(member);
    let result: Concluded;
    try {
      result = { ...conclude(draft, settings, this.onStage), fixes };
    } catch (error) {
      result = failureFor(error, member, this.cwd);
    }
    const writes = settings.write && !settings.check;
    if (writes && !result.ok) this.#failed.add(member);
    if (writes || this.#failed.has(member)) this.#siblings.hide(member);
    else this.#siblings.show(member, draft);
    return result;
  }

  #settingsOf(member: Member): Settings {
    return this.plans.get(member)!.settings!;
  }
}
