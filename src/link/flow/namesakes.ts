import type { Project } from "../../model/project.js";

const byProject = new WeakMap<Project, Set<string>>();

/** Whether one of the project's functions has the name of this method of strings, and so may be the one that is called. */
export function hasNamesake(project: Project, method: string): boolean {
  if (!byProject.has(project))
    byProject.set(project, new Set([...project.values()].flatMap(({ module }) => module.outline.namesakes)));
  return byProject.get(project)!.has(method);
}
