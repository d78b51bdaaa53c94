import type { Node } from "web-tree-sitter";

/** A node of tree-sitter's tree. Reading a property of such a node calls into WebAssembly, so `type` is cached. */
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

  /** The named children, without comments. */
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
