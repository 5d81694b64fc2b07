<sheetData><row r='2'><c r='B2' t='s'><v>0</v></c><c t='inlineStr'><is><t>p</t></is></c><c><v>1.5</v></c></row></sheetData>
