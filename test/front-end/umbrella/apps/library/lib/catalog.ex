defmodule Library.Catalog do
  use Ash.Domain, otp_app: :library, extensions: [AshTypescript.Rpc]

  typescript_rpc do
    resource Library.Book do
      rpc_action :list_books, :read
    end
  end

  resources do
    resource Library.Book
  end
end
