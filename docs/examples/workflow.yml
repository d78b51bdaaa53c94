name: Ash Lens

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci --prefix assets
      - run: assets/node_modules/.bin/ash-lens check --front-end --fail-on warning --format github
      - name: Compare the API and access with the base branch
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        env:
          AGAINST: origin/${{ github.base_ref }}...HEAD
        run: |
          assets/node_modules/.bin/ash-lens diff --against "$AGAINST" --format markdown >> "$GITHUB_STEP_SUMMARY" || true
          assets/node_modules/.bin/ash-lens diff --against "$AGAINST" --fail-on wider-access --format github
