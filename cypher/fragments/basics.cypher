//: PAGE
//: The ranks, labels or pieces in a page.
256

//: page(variable, id)
//: Where only some indexes have a property, read it through properties(), or the server warns of its name.
OPTIONAL MATCH (@variable:MincutPage {id: index.prefix + @id})

//: INTEGERS
//: Stored values are input too: an export and import may have turned them into text or floats.
LIST<INTEGER> NOT NULL

//: FLOATS
LIST<FLOAT> NOT NULL

//: TEXTS
LIST<STRING NOT NULL> NOT NULL

//: KEYS
LIST<INTEGER> | LIST<STRING>

//: each(values, type)
//: Not LIST<type>, which lets a list of floats pass beside one of integers.
all(it IN @values WHERE it IS :: @type)

//: raise(message)
date(@message)

//: refuse(reason)
@raise(index.subject + @reason)

//: stale(reason)
@refuse(@reason + index.advice)

//: damaged
@raise(index.damage)

//: amount_in(units, decimals)
//: What users see: null for a source, and with decimals the nearest float.
CASE WHEN @units < 0 THEN null WHEN @decimals = 0 THEN @units
     ELSE toFloat(@units + 'e-' + @decimals) END

//: amount(units)
@amount_in(@units, index.decimals)
