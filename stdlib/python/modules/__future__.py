# The features that a program may ask for. All are on already.

annotations = division = print_function = absolute_import = unicode_literals = None
with_statement = generators = nested_scopes = generator_stop = None
