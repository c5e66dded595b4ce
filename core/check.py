from rostverk.core.checking import check as check
