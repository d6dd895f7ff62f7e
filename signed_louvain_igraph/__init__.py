"""Community detection in signed networks: SignedLouvain for igraph and leidenalg."""
