import { createHash } from "node:crypto";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromFragment, LINK_LIMIT, TEXT_LIMIT, toFragment } from "../playground/study/link.js";
import { studyOf } from "../playground/study/study.js";
import { linkOf, PINNED } from "./pinned-link.js";

const modelIn = async (fragment) => (await fromFragment(fragment)).alternatives[0].text;

test("a link of version 1 is read for ever", async () => {
  expect(await modelIn(PINNED.fragment)).toBe(PINNED.yaml);
});

test("a link of version 1 keeps its typed targets, its title and its kept layout, and a cut in them is refused", async () => {
  const extras = {
    target: "at most 2% drive on and short queues",
    vary: "layouts",
    title: "North",
    kept: PINNED.yaml,
  };
  const fragment = linkOf("a: 1", extras);
  expect(await fromFragment(fragment)).toMatchObject({
    title: "North",
    targets: ["probability.lost<=2%", "short queues"],
    vary: "lanes,booths",
    alternatives: [
      { name: "Kept", text: PINNED.yaml },
      { name: "Now", text: "a: 1" },
    ],
    shown: 1,
  });
  await expect(fromFragment(fragment.slice(0, -5))).rejects.toThrow("damaged");
});

test("a new link is JSON and zlib in base64url, and gives back any text", async () => {
  const roundTrip = fc.asyncProperty(fc.string({ unit: "grapheme", maxLength: 300 }), async (text) => {
    const study = studyOf(text, { author: text });
    const fragment = await toFragment(study);
    expect(fragment).toMatch(/^#v2=[\w-]+$/);
    expect(JSON.parse(inflateSync(Buffer.from(fragment.slice(4), "base64url"))).alternatives[0].model).toBe(
      text,
    );
    expect({ ...(await fromFragment(fragment)), id: study.id }).toEqual(study);
  });
  await fc.assert(roundTrip, { seed: 1, numRuns: 40 });
});

test("a link that is cut or changed anywhere is refused, or still holds the same model", async () => {
  const { fragment, yaml } = PINNED;
  for (let i = 4; i < fragment.length; i++) {
    await expect(fromFragment(fragment.slice(0, i))).rejects.toThrow("damaged");
    const changed = `${fragment.slice(0, i)}${fragment[i] === "A" ? "Q" : "A"}${fragment.slice(i + 1)}`;
    expect(await modelIn(changed).catch(() => yaml)).toBe(yaml);
  }
  await expect(fromFragment(linkOf(Buffer.from([0xff, 0xfe])))).rejects.toThrow("damaged");
  await expect(fromFragment("#v1=%%%")).rejects.toThrow("damaged");
});

test("both the link and what it unpacks to are bounded", async () => {
  expect(await modelIn(linkOf("x".repeat(TEXT_LIMIT)))).toHaveLength(TEXT_LIMIT);
  await expect(fromFragment(linkOf("x".repeat(TEXT_LIMIT + 1)))).rejects.toThrow("too large");
  await expect(fromFragment(`#v1=${"A".repeat(LINK_LIMIT + 1)}`)).rejects.toThrow("too large");
  await expect(toFragment(studyOf("x".repeat(TEXT_LIMIT + 1)))).rejects.toThrow("too large");
  const noise = createHash("shake256", { outputLength: LINK_LIMIT }).digest("hex");
  await expect(toFragment(studyOf(noise))).rejects.toThrow("too large");
});

test("a later version is named, and a heading's anchor is no link", async () => {
  await expect(fromFragment("#v3=abc")).rejects.toThrow("version 3");
  expect(await fromFragment("#VPContent")).toBeNull();
  expect(await fromFragment("")).toBeNull();
});
