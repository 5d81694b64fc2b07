<?xml version="1.0" encoding="UTF-8"?>
<library>
  <people>
    <person id="babbage"><name>Charles Babbage</name></person>
    <person id="lovelace"><name>Ada Lovelace</name></person>
    <person id="menabrea"><name>Luigi Menabrea</name></person>
  </people>
  <shelf subject="computing">
    <book by="menabrea lovelace">
      <title>Sketch of the Analytical Engine</title>
      <note>Translated, with notes, by Ada Lovelace in 1843</note>
    </book>
    <book by="babbage">
      <title>Passages from the Life of a Philosopher</title>
      <note>On the Difference Engine, and on street music</note>
    </book>
  </shelf>
</library>
