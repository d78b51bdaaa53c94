import type { Node } from "web-tree-sitter";

/** A node of tree-sitter's tree. Each question to one is a call into WebAssembly, so its type is asked once. */
export class TreeNode {
  readonly type: string;

  constructor(private readonly node: Node) {
    this.type = node.type;
  }

  get startIndex(): number {
    return this.node.startIndex;
  }

  get endIndex(): number {
    return this.node.endIndex;
  }

  get text(): string {
    return this.node.text;
  }

  /** Its named children, without comments. */
  children(): TreeNode[] {
    return this.node.namedChildren
      .map((child) => new TreeNode(child))
      .filter(({ type }) => type !== "comment");
  }

  field(name: string): TreeNode | undefined {
    const child = this.node.childForFieldName(name);
    return child ? new TreeNode(child) : undefined;
  }
}
