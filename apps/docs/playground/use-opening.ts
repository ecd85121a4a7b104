import { checkFileSize, titleOfFile } from "@phasetype/files";
import { computed, type Ref, shallowRef } from "vue";
import { namedFiles, pathFor, snapshotOf } from "./data-files.js";
import type { OutputOf } from "./jobs/client.js";
import { readYaml } from "./model-text.js";
import { filesOf, storeFile } from "./study/storage.js";
import { MOST_ALTERNATIVES, type Study, studyOf, withAnother, withShown } from "./study/study.js";
import type { Change } from "./study/use-study.js";
import { useJob } from "./use-job.js";

const isModel = ({ name }: File) => /\.(ya?ml|json)$/i.test(name);

/** Opens files one after another: a study or models, the data files that they name, and others for the user to take from. */
export function useOpening(study: Ref<Study>, change: (next: Study, how?: Change) => void) {
  const queue: File[] = [];
  /** Whether a model of this batch is open. Further ones become its alternatives. */
  let hasModel = false;
  const current = shallowRef<File>();
  const fault = shallowRef("");
  const warnings = shallowRef<string[]>([]);
  /** The data file that the user is looking at. */
  const shown = shallowRef<{ file: File } & OutputOf<"open">["guess"]>();
  /** A file with the name of one that the model holds already. */
  const rival = shallowRef<{ file: File; path: string }>();

  const job = useJob("open", async ({ output: { model, guess, study: whole }, problem }) => {
    const file = current.value;
    if (!file || problem) return refuse(problem?.message);
    if (guess) {
      shown.value = { file, ...guess };
      return;
    }
    if (whole) {
      await Promise.all([...new Set(filesOf(whole))].map(storeFile));
      if (current.value !== file) return;
      change(whole, { isOpening: true });
    }
    if (model) {
      if (study.value.alternatives.length >= MOST_ALTERNATIVES)
        return refuse(`A study has at most ${MOST_ALTERNATIVES} alternatives.`);
      openModel(model.text, titleOfFile(file.name));
      warnings.value = model.warnings.filter((warning) => warning.includes("UTF-8"));
    }
    void next();
  });

  /**
   * It starts a study, or joins one that has alternatives. It takes none of another model's files, which may share
   * their names with its own.
   */
  function openModel(text: string, name: string) {
    const [now, files] = [study.value, new Map()];
    if (hasModel || now.alternatives.length > 1)
      change(withAnother(now, { name, text, files, plan: undefined }));
    else
      change(
        studyOf(text, { title: name, ...(queue.some(isModel) && { alternatives: [{ name, text, files }] }) }),
        { isOpening: true },
      );
    hasModel = true;
  }

  function refuse(message = ""): void {
    cancel();
    fault.value = `${message} The model is as it was.`;
  }

  function cancel() {
    queue.length = 0;
    job.reset();
    current.value = undefined;
    rival.value = undefined;
  }

  /** Gives the file to each alternative that names it and lacks it, and says whether there was one. */
  async function supply(file: File): Promise<boolean> {
    const lackOf = ({ text, files }: Study["alternatives"][number]) =>
      pathFor(
        file,
        namedFiles(readYaml(text).value).filter((path) => !files.has(path)),
      );
    if (!study.value.alternatives.some(lackOf)) return false;
    await storeFile(file);
    const alternatives = study.value.alternatives.map((own) => {
      const path = lackOf(own);
      return path === undefined ? own : { ...own, files: new Map([...own.files, [path, file]]) };
    });
    change({ ...study.value, alternatives });
    return true;
  }

  const onShow = () => study.value.alternatives[study.value.shown];

  async function next(): Promise<void> {
    shown.value = undefined;
    const given = queue.shift();
    current.value = given;
    if (!given) return job.cancel();
    try {
      checkFileSize(given.name, given.size, /\.ya?ml$/i.test(given.name) ? "model" : "data");
      const file = await snapshotOf(given).catch(() => {
        throw new Error(`${given.name} could not be read. It may be a folder, or locked by another program.`);
      });
      if (current.value !== given) return;
      current.value = file;
      if (await supply(file)) return await next();
      const path = pathFor(file, namedFiles(readYaml(onShow().text).value));
      if (path === undefined) job.run(file);
      else rival.value = { file, path };
    } catch (error) {
      refuse((error as Error).message);
    }
  }

  /** Answers whether the rival takes the place of the model's data. If not, it opens as any other file. */
  async function settle(replaces: boolean): Promise<void> {
    const asked = rival.value;
    rival.value = undefined;
    if (!asked) return;
    if (!replaces) return job.run(asked.file);
    await storeFile(asked.file);
    change(withShown(study.value, { files: new Map([...onShow().files, [asked.path, asked.file]]) }));
    await next();
  }

  function open(given: Iterable<File>) {
    const list = [...given];
    if (list.length === 0) return;
    cancel();
    hasModel = false;
    fault.value = "";
    warnings.value = [];
    queue.push(...list.filter(isModel), ...list.filter((file) => !isModel(file)));
    void next();
  }

  const busyWith = computed(() => (shown.value || rival.value ? undefined : current.value?.name));
  return { open, next, cancel, settle, shown, rival, busyWith, fault, warnings };
}
