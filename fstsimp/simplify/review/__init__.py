"""The review page, on which an editor accepts, rejects or swaps each edit."""
