import { UnitWriter, type Grant, type Project } from "../../api/index";
import { settingsOf, type KotlinConfig } from "./settings";

export class KotlinWriter extends UnitWriter {
  readonly settings: KotlinConfig;

  constructor(project: Project, grant: Grant) {
    super(project, settingsOf(project).side, grant);
    this.settings = settingsOf(project);
  }
}
