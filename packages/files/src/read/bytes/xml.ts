import { Parser } from "htmlparser2";
import { decoderFor, wideEncoding } from "./encoding.js";
import { Damage, type ZipEntry } from "./zip.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements are named without their prefix, which a writer may choose freely. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Asked after each piece. */
  isDone?(): boolean;
}

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Walks an XML file piece by piece, so that memory holds none of it. */
export function scanXml(entry: ZipEntry, visitor: XmlVisitor): void {
  let depth = 0;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        depth++;
        visitor.open(localName(name), attributes);
      },
      ontext: visitor.text,
      onclosetag(name) {
        depth--;
        visitor.close?.(localName(name));
      },
    },
    { xmlMode: true },
  );
  let decode: ((piece: Uint8Array) => string) | undefined;
  for (const piece of entry.pieces()) {
    decode ??= decoderFor(wideEncoding(piece) ?? "utf-8");
    parser.write(decode(piece));
    if (visitor.isDone?.()) return;
  }
  // The parser forgives a file that is cut short.
  if (depth > 0) throw new Damage();
}
