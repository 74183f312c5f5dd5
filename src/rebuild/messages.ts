import type { FileRecord, Filling } from "../model/record.js";

/** What a file tells the others during inference, each under a key that has its round. */
export interface Messages {
  /** The file of each hole that it waits for. */
  awaited: Map<string, string>;
  fillings: Map<string, Filling>;
  answers: Map<string, string>;
}

export function messagesOf({ inference }: FileRecord): Messages {
  const messages: Messages = { awaited: new Map(), fillings: new Map(), answers: new Map() };
  for (const [round, each] of inference.entries()) {
    for (const [file, names] of each?.awaited ?? [])
      for (const name of names) messages.awaited.set(`${round} ${name} ${file}`, file);
    for (const filling of each?.fillings ?? []) {
      const key = `${round} ${filling.root} ${filling.name}`;
      messages.fillings.set(key, filling);
      messages.answers.set(key, `${messages.answers.get(key) ?? ""}${filling.answer};`);
    }
  }
  return messages;
}
