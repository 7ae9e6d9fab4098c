def links(network):
    return [network.ends(link) for link in range(network.link_count)]


def links_with_capacities(network):
    return [(*ends, network.capacity(link)) for link, ends in enumerate(links(network))]
