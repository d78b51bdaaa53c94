export { mermaidOf } from "../../../../shared/src/diagram";
export { diagramOf } from "./graph";
