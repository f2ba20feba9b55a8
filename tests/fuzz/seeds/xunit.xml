<assemblies><assembly name="/b/net6.0/Shop.dll"><errors><error type="test-class-cleanup" name="Shop.Cart"/></errors><collection>
<test name="Shop.Pay.Rounds(x: 1)" type="Shop.Pay" result="Fail"/><test name="waits a while" type="Shop.Pay" result="Skip"/></collection></assembly>
<assembly name="/b/net8.0/Shop.dll"><class name="Shop.Pay"><test name="Shop.Pay.Rounds(x: 1)" type="Shop.Pay" result="Pass"/></class></assembly></assemblies>
