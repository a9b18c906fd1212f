"""The edition that the flags ask for."""

from argparse import Namespace

from xlbinom.hosts.editions import ADD_IN, PORTABLE, Edition


def chosen_edition(options: Namespace) -> Edition:
    return PORTABLE if options.portable else ADD_IN
