import { Converter } from "typedoc";

/** A typedoc plugin that gives things the names by which a reader knows them. */
export function load({ converter }) {
  // A page is named as it is imported: "tollbooth/plots", not "tollbooth/src/plots".
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children ?? [])
      module.name = module.name.replace("/src", "").replace("/present/", "/").replace("/present", "/tables");
  });
  converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
    for (const reflection of Object.values(project.reflections)) {
      if (reflection.name === "__namedParameters") reflection.name = "options";
    }
  });
}
