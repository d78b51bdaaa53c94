import { create, ETS, read, testMistakes } from "../../../../test/support/mistake-table";

const filter = (expression) => read(`argument :t, :string; filter expr(${expression})`);
const warning = (token) => `warning invalid-expression ${token}`;

testMistakes([
  [filter('title = "a"'), warning('title = "a"'), 'title == "a"'],
  [filter("format === :paper"), warning("format === :paper"), "format == :paper"],
  [filter("!is_nil(title)"), warning("!is_nil(title)"), "not is_nil(title)"],
  [filter("title != nil"), warning("title != nil"), "not is_nil(title)"],
  [
    filter('String.downcase(title) == "a"'),
    warning("String.downcase(title)"),
    "string_downcase(title)",
  ],
  [filter("contains(title)"), warning("contains")],
  [filter('fragment("? = ?", title)'), warning('"? = ?"')],
  [filter("fragment(^arg(:t))"), "invalid-expression ^arg(:t)"],
  [ETS + filter('ilike(title, "a")'), warning("ilike")],
  [
    filter(
      'title == ^Titles.first() or title |> contains("a") or (if title, do: true, else: false)',
    ),
    [],
  ],
  [`@first Titles.first(); ${filter("title == @first")}`, []],

  [read("argument :t, :string; filter title: ^arg(:t)"), "missing-expr ^arg(:t)", "title: arg(:t)"],
  [read('filter contains(title, "a")'), "missing-expr contains", 'expr(contains(title, "a"))'],
  [read("filter is_nil(title)"), "missing-expr is_nil", "expr(is_nil(title))"],
  [create('change atomic_update(:title, title <> "a")'), "missing-expr title"],
  [`title = Titles.first(); ${create("change set_attribute(:title, title)")}`, []],

  [filter("exists(loans, due_on > ago(1, :days))"), warning("days"), "ago(1, :day)"],
  [filter("count(loans, due_on > today()) > 1"), warning("due_on > today()")],
]);
