export { mermaidOf, type Detail, type Diagram } from "../../../../shared/src/diagram";
export { diagramOf } from "./graph";
