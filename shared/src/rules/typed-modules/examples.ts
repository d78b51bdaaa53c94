import type { Example } from "../rule";

const indented = (text: string, width: number) => text.replace(/^(?=.)/gm, " ".repeat(width));

/** An app whose channel subscribes to `event`, and whose resource has some publications. */
export function channelExample(event: string, publications: string): Example {
  return {
    use: "notifiers: [Ash.Notifier.PubSub]",
    resource: `actions do\n  defaults [:read, :destroy]\nend\n\npub_sub do\n  module Phoenix.PubSub\n${indented(publications, 2)}\nend`,
    config: "config :ash_typescript, typed_channels: [App.ItemChannel]",
    files: {
      "lib/item_channel.ex": `defmodule App.ItemChannel do
  use AshTypescript.TypedChannel

  typed_channel do
    topic "items"

    resource App.Item do
      publish :${event}
    end
  end
end
`,
    },
  };
}

/** An app with a route `show` that has one argument, mounted at `path`. */
export function routeExample(argument: string, path: string): Example {
  return {
    config: "config :ash_typescript, typed_controllers: [App.Pages], router: App.Router",
    files: {
      "lib/pages.ex": `defmodule App.Pages do
  use AshTypescript.TypedController

  typed_controller do
    module_name App.PageController

    get :show do
      argument ${argument}
      run fn conn, _params -> conn end
    end
  end
end
`,
      "lib/router.ex": `defmodule App.Router do\n  use Phoenix.Router\n\n  get "${path}", App.PageController, :show\nend\n`,
    },
  };
}
