import { mixFile } from "./workspace";

export const BOOK = "lib/book.ex";
export const SHOP = "lib/shop.ex";

/** A small app that serves RPC, JSON:API and GraphQL, behind policies. */
export const SHOP_FILES = {
  "mix.exs": mixFile("shop"),
  "config/config.exs": "import Config\nconfig :shop, ash_domains: [Shop]\n",
  [SHOP]: `defmodule Shop do
  use Ash.Domain, extensions: [AshTypescript.Rpc, AshJsonApi.Domain, AshGraphql.Domain]

  typescript_rpc do
    resource Shop.Book do
      rpc_action :list_books, :read
      rpc_action :reprice_book, :reprice
    end
  end

  json_api do
    routes do
      base_route "/authors", Shop.Author do
        get :read
      end
    end
  end

  graphql do
    queries do
      get Shop.Author, :get_author, :read
    end
  end

  resources do
    resource Shop.Book
    resource Shop.Author
  end
end
`,
  [BOOK]: `defmodule Shop.Book do
  use Ash.Resource,
    domain: Shop,
    data_layer: Ash.DataLayer.Ets,
    authorizers: [Ash.Policy.Authorizer],
    extensions: [AshTypescript.Resource, AshJsonApi.Resource, AshGraphql.Resource]

  typescript do
    type_name "Book"
  end

  json_api do
    type "book"
    includes [:author]

    routes do
      base "/books"
      index :read
      post :stock
      patch :reprice, route: "/:id/price"
      related :author, :read
    end
  end

  graphql do
    type :book

    queries do
      list :list_books, :read
    end

    mutations do
      create :stock_book, :stock
      update :reprice_book, :reprice
    end
  end

  attributes do
    uuid_primary_key :id
    attribute :title, :string, public?: true
    attribute :price, :integer, public?: true
    attribute :shelf_mark, :string
  end

  relationships do
    belongs_to :author, Shop.Author, public?: true
  end

  actions do
    defaults [:read]
    read :everything

    create :stock do
      accept [:title]
      argument :copies, :integer
    end

    update :reprice do
      accept [:price]
    end
  end

  policies do
    policy action(:read) do
      authorize_if actor_present()
    end

    policy action(:everything) do
      authorize_if always()
    end

    policy action_type([:create, :update]) do
      authorize_if actor_attribute_equals(:role, :admin)
    end
  end

  field_policies do
    field_policy :price do
      authorize_if actor_attribute_equals(:role, :admin)
    end

    field_policy :* do
      authorize_if always()
    end
  end
end
`,
  "lib/author.ex": `defmodule Shop.Author do
  use Ash.Resource,
    domain: Shop,
    data_layer: Ash.DataLayer.Ets,
    extensions: [AshJsonApi.Resource, AshGraphql.Resource]

  json_api do
    type "author"
  end

  graphql do
    type :author
  end

  attributes do
    uuid_primary_key :id
    attribute :pen_name, :string, public?: true
    attribute :role, :atom
  end

  actions do
    defaults [:read]
  end
end
`,
};
