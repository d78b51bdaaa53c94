defmodule Library.Book do
  use Ash.Resource, domain: Library.Catalog, extensions: [AshTypescript.Resource]

  typescript do
    type_name "Book"
  end

  attributes do
    uuid_primary_key :id
    attribute :page_count, :integer, public?: true
  end

  actions do
    defaults [:read]
  end
end
