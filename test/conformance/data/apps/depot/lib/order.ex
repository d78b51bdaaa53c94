defmodule Depot.Order do
  use Ash.Resource,
    domain: Depot.Catalog,
    data_layer: Ash.DataLayer.Ets,
    authorizers: [Ash.Policy.Authorizer],
    notifiers: [Ash.Notifier.PubSub],
    extensions: [AshStateMachine, AshArchival.Resource]

  state_machine do
    initial_states [:placed]
    default_initial_state :placed

    transitions do
      transition :ship, from: :placed, to: :shipped
    end
  end

  archive do
    archive_related [:lines]
    exclude_read_actions [:everything]
    exclude_destroy_actions [:purge]
  end

  resource do
    show_inspect_fields [:reference]
    atomic_validation_default_target_attribute :reference
  end

  attributes do
    uuid_v7_primary_key :id
    attribute :reference, :string, public?: true, constraints: [trim?: true]
    attribute :weight, :integer, public?: true, filterable?: :simple_equality
    attribute :capacity, :integer
    attribute :version, :integer, default: 1
    attribute :priority, Depot.Priority, default: :normal
    attribute :channel, :atom, default: :store, constraints: [one_of: [:store, :phone]]
    attribute :address, Depot.Address
    attribute :notes, {:array, :ci_string}, constraints: [max_length: 3, items: [casing: :lower]]
    attribute :extra, :map, constraints: [fields: [colour: [type: :string, allow_nil?: false]]]
    create_timestamp :placed_at, public?: true
  end

  relationships do
    belongs_to :customer, Depot.Customer, attribute_type: :uuid, destination_attribute: :id

    has_many :lines, Depot.Line do
      source_attribute :id
      default_sort position: :desc
      filter expr(quantity <= parent(capacity))
    end

    has_one :first_line, Depot.Line, filter: [position: 1], from_many?: true
    has_many :neighbours, Depot.Order, through: [:customer, :orders]

    many_to_many :labels, Depot.Label do
      through Depot.Labelling
      source_attribute :id
      destination_attribute :id
    end
  end

  aggregates do
    exists :has_lines, :lines, read_action: :read
    avg :mean_quantity, :lines, :quantity
    count :label_total, Depot.Label, filter: expr(name != parent(reference))

    list :positions, [:customer, :orders, :lines], :position do
      join_filter [:customer, :orders], expr(weight > 0)
    end
  end

  calculations do
    calculate :total, :decimal, expr(sum(lines, field: :quantity) * ^arg(:rate)) do
      argument :rate, :decimal, default: 1
    end

    calculate :heavy, :boolean, expr(total(rate: 2) > 10 and customer.name == "Ada")
    calculate :town, :string, expr(address.town)
    calculate :title, :string, concat([:reference], " ")
    calculate :large, :integer, expr(count(lines, query: [filter: expr(quantity > 9)]))
    calculate :summary, :string, Depot.Summary, load: [:town, lines: [:quantity]]
  end

  identities do
    identity :unique_reference, [:reference], pre_check?: true, where: expr(weight > 0)
  end

  pipelines do
    pipeline :stamped do
      change increment(:version, amount: 1)
    end
  end

  actions do
    defaults [:read, :destroy]
    default_accept [:weight]

    read :everything do
      argument :least, :integer
      filter expr(^ref(:weight) >= ^arg(:least) and channel in [:store])
      prepare build(select: [:reference], distinct: [:weight], limit: 5)
      pagination keyset?: true, countable: :by_default, stable_sort: [:reference]
    end

    create :place do
      accept [:reference, :capacity]
      allow_nil_input [:capacity]
      argument :lines, {:array, :map}
      upsert? true
      upsert_identity :unique_reference
      upsert_fields {:replace, [:capacity]}
      metadata :took, :integer
      change manage_relationship(:lines, type: :create, use_identities: [:_primary_key])
      change set_new_attribute(:channel, :phone)
      validate string_length(:reference, min: 3)
      validate negate(attribute_in(:priority, [:urgent]))
      validate Depot.Plausible
    end

    update :ship do
      pipe_through [:stamped]
      change transition_state(:shipped)
      change optimistic_lock(:version)
      change cascade_update(:lines, action: :reserve), where: [action_is(:ship)]
      validate compare(:weight, less_than: :capacity)
      atomic_upgrade_with :everything
      require_atomic? false
    end

    destroy :purge do
      change cascade_destroy(:lines, return_notifications?: true)
    end

    action :estimate, :integer do
      constraints min: 0
      touches_resources [Depot.Line]
      run Depot.Estimate
    end
  end

  changes do
    change ensure_selected([:version]), on: [:update]
  end

  preparations do
    prepare Depot.Recent
  end

  policies do
    policy_group actor_present() do
      policy [action_type(:update), changing_attributes([:weight])] do
        access_type :strict
        authorize_if relating_to_actor(:customer)
        authorize_if Depot.IsClerk
      end
    end

    policy accessing_from(Depot.Customer, :orders) do
      forbid_if loading(:total)
      authorize_if expr(exists(customer.orders, weight == parent(weight)))
    end
  end

  pub_sub do
    module Depot.Broadcaster
    publish "placed", :place, [[:customer_id, nil], "orders"], load: [:heavy]
    publish_all :destroy, ["gone", :_pkey], except: [:purge]
  end

  code_interface do
    define :everything, args: [:least], exclude_inputs: [:least]
    define_calculation :heavy
  end
end
