"""An analysis in, a document out. Users' text stays text in each."""
